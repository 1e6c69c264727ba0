"""Lot streaming for job shops: a problem in, a plan out. It knows nothing of HTTP, SQL or time zones.

Importing it is quick: numba is loaded when something is first solved.
"""

from solver.compiling import is_compiled, warm_up
from solver.costs import Breakdown, Costs, breakdown
from solver.ga.memory import ga_memory
from solver.plan import Plan
from solver.problem import HOUR, Changeover, Lot, Machine, Option, Problem, Step, Weights
from solver.search import GaSettings, Options, Progress, Result
from solver.solving import solve
from solver.validator import validate

__all__ = [
    "HOUR",
    "Breakdown",
    "Changeover",
    "Costs",
    "GaSettings",
    "Lot",
    "Machine",
    "Option",
    "Options",
    "Plan",
    "Problem",
    "Progress",
    "Result",
    "Step",
    "Weights",
    "breakdown",
    "ga_memory",
    "is_compiled",
    "solve",
    "validate",
    "warm_up",
]
