"""Seeded random requests that mix materials, people and shared loads with every other rule, and trials of them."""
