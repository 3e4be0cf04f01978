"""Generated from `proto/spanforest/v1` by `make stubs`."""
