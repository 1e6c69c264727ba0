"""Machines that work in loads, and the steps on them."""
