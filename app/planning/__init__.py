"""From a checked request to the problem that it states: units, zones and calendars."""
