"""Lot streaming for job shops: a problem in, a plan out. It knows nothing of HTTP, SQL or time zones.

Importing it is quick: numba is loaded when something is first solved.
"""

from solver.compiling import is_compiled, warm_up
from solver.ga.memory import ga_memory
from solver.model.costs import Breakdown, Costs, breakdown
from solver.model.options import GaSettings, Options, Progress, Result
from solver.model.plan import NoPlan, Plan
from solver.model.problem import (
    ANY_FIXTURE,
    FOREVER,
    HOUR,
    After,
    Arriving,
    Changeover,
    Fixture,
    Lot,
    Machine,
    Material,
    Need,
    Option,
    Person,
    Pin,
    Problem,
    Receipt,
    Resource,
    Running,
    SkillNeed,
    Step,
    Use,
    Weights,
)
from solver.model.validator import validate
from solver.solving import solve

__all__ = [
    "ANY_FIXTURE",
    "FOREVER",
    "HOUR",
    "After",
    "Arriving",
    "Breakdown",
    "Changeover",
    "Costs",
    "Fixture",
    "GaSettings",
    "Lot",
    "Machine",
    "Material",
    "Need",
    "NoPlan",
    "Option",
    "Options",
    "Person",
    "Pin",
    "Plan",
    "Problem",
    "Progress",
    "Receipt",
    "Resource",
    "Result",
    "Running",
    "SkillNeed",
    "Step",
    "Use",
    "Weights",
    "breakdown",
    "ga_memory",
    "is_compiled",
    "solve",
    "validate",
    "warm_up",
]
