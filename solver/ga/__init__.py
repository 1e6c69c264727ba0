"""The two nested genetic algorithms of Chan, Wong and Chan: GA1 splits the lots, GA2 orders the sub-lots."""
