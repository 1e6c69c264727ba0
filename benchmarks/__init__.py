"""Measurements of the solver and the service. Each prints Markdown tables."""
