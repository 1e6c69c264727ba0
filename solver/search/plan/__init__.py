"""The plan under search: its state, its edits, their timing and their undoing."""
