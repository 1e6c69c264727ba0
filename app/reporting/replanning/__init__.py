"""Answers for a planner, from a finished plan and its request: the shop at an instant, changes and delays."""
