"""Measures the service as its users meet it: real processes, over HTTP on loopback."""
