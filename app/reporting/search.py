"""How a plan was found, as users read it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from app.reporting.money import rounded
from app.schemas.schedule import Search
from solver import Options, Progress, Result
from solver.model.options import Improvement

_NOISE = 1e-9


def search_summary(options: Options, state: Result | Progress, history: Sequence[Improvement] = ()) -> Search:
    """`history` is for a search that still runs, whose progress does not carry one."""
    fields: dict[str, Any] = {"history": history, "ga1_history": (), "ga2_history": ()}
    ending = {}
    if isinstance(state, Result):
        fields = {name: getattr(state, name) for name in fields}
        ending = {"stop_reason": state.stop_reason, "lower_bound": state.lower_bound}
    return Search.model_validate(
        {"algorithm": options.algorithm, "seed": options.seed, "threads": options.threads}
        | {"seconds": state.seconds, "evaluations": state.evaluations}
        | {name: [asdict(entry) for entry in entries] for name, entries in fields.items()}
        | ending
    )


def beside(search: Search, objective: float) -> Search:
    """With its figures rounded as the plan's `objective` is. One that differs from it by noise alone becomes it."""

    def shown(amount: float) -> float:
        return objective if abs(amount - objective) <= _NOISE * objective else rounded(amount)

    bound = None if search.lower_bound is None else min(shown(search.lower_bound), objective)
    history = [step.model_copy(update={"objective": shown(step.objective)}) for step in search.history]
    return search.model_copy(update={"lower_bound": bound, "history": history})
