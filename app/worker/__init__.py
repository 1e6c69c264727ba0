"""The worker: a process that takes one job at a time from the queue and solves it."""
