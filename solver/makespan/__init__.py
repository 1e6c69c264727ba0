"""Proposes plans where the makespan leads the objective: tabu search on critical blocks under path relinking."""

from solver.makespan.proposer import Proposer

__all__ = ["Proposer"]
