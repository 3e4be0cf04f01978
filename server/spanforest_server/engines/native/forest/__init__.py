"""The fully dynamic minimum spanning forest. `docs/engines.md` shows how the parts fit."""
