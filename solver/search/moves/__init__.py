"""The moves of the annealer."""
