"""The default search: how to split, in what order, and when."""
