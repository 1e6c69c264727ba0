"""From the bytes of a request to a checked request, with its faults and warnings."""
