"""The shop's rules, compiled: a file a rule, and `placing`, which times a run by all of them."""
