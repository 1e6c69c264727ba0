"""Real servers, workers and databases, for the tests and the service's benchmarks."""
