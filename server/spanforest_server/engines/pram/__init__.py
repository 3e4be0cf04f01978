"""The papers' algorithms, run on a simulated PRAM. `docs/pram.md` maps theorems to modules."""
