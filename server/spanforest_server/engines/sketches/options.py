"""Which structures a sketch keeps. `graphs.proto` gives the meanings and the ranges."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Sketch:
    bipartite: bool = False
    cycles: bool = False
    certificate: int | None = None
    msf_epsilon: float | None = None
    sparsifier_epsilon: float | None = None
    sparsifier_oversampling: float | None = None
    seed: int = 0
