"""Other solvers to compare with. They need the `benchmarks` extra, and shops whose times are whole hours."""
