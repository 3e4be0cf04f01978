"""The native parts that the reductions of `engines.sketches` run on."""
