"""A search for the order of one machine's runs, which proposes first plans where each lot has one step."""
