"""The default search, `auto`."""
