"""People, their skills and their hours, and the machines and steps that need them."""
