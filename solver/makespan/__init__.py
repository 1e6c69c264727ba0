"""The default search where only the makespan counts: tabu search on critical blocks under path relinking."""

from solver.makespan.scope import applies
from solver.makespan.walker import MakespanWalker

__all__ = ["MakespanWalker", "applies"]
