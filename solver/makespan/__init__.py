"""Proposes plans where the makespan leads the objective: tabu search on critical blocks under path relinking."""

from solver.makespan.former.scope import applies
from solver.makespan.former.walker import MakespanWalker
from solver.makespan.proposer import Proposer

__all__ = ["MakespanWalker", "Proposer", "applies"]
