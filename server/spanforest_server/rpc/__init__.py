"""The wire: decode a request, call a graph, encode the reply."""
