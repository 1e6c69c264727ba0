"""From a plan to the tables that users read."""
