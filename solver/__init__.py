"""Lot streaming for job shops: a problem in, a plan out. It knows nothing of HTTP, SQL or time zones."""
