"""The engine contract and its implementations."""
