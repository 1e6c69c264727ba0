"""The problem, the plan, its costs and its validator, in plain Python."""
