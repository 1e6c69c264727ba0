"""Warnings: a request can be solved, but probably not as its sender hopes."""

from __future__ import annotations

from collections import Counter
from itertools import chain

from app.errors import Fault
from app.reading.advice.fixtures import fixture_advice
from app.reading.advice.hours import hours_advice
from app.reading.advice.late_costs import late_cost_advice
from app.reading.advice.loads import load_advice
from app.reading.advice.lots import lot_advice
from app.reading.advice.materials import material_advice
from app.reading.advice.objective import objective_can_vary
from app.reading.advice.people import crew_advice, operator_advice, people_advice
from app.reading.faults import Faults, Finding
from app.reading.feasibility import Outlook

MOST_WARNINGS = 100
"""They are part of every answer about the job, which must stay small."""


def advise(outlook: Outlook, warnings: Faults) -> list[Fault]:
    translation, completions = outlook.translation, outlook.completions
    found: list[Finding] = []
    if not objective_can_vary(translation.problem):
        sentence = (
            "No schedule changes the objective, so any valid plan is as good as another. "
            "Give the lots due dates and costs, or set weights.makespan to finish early."
        )
        found.append(("constant_objective", ("weights",), sentence))
    found += chain(lot_advice(translation, completions), fixture_advice(translation.request), hours_advice(translation))
    found += chain(late_cost_advice(translation), material_advice(translation), load_advice(translation))
    found += chain(people_advice(translation, warnings), operator_advice(translation))
    found += crew_advice(translation, outlook.fitting)
    for warning in _some_of_each_kind(found):
        warnings.add(*warning)
    if (rest := len(found) - MOST_WARNINGS) > 0:
        warnings.add("more_warnings", (), f"There are more warnings than these {MOST_WARNINGS}: another {rest:,}.")
    return warnings.found


def _some_of_each_kind(found: list[Finding]) -> list[Finding]:
    """So that a thousand late lots do not hide the one misspelt fixture."""
    seen: Counter[str] = Counter()
    ranks = []
    for index, (code, _, _) in enumerate(found):
        seen[code] += 1
        ranks.append((seen[code], index))
    return [found[index] for index in sorted(index for _, index in sorted(ranks)[:MOST_WARNINGS])]
