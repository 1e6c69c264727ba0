"""The search for pure makespan problems, until the outer loop takes the proposer."""
