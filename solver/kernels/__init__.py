"""Compiled building blocks that every search shares."""
