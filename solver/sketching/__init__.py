"""Searches on a *sketch*: a plan with only routes, machines, setups and due dates. The core times their finds."""
