"""The requests of a study's rows."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from app.limits import Limits
from app.planning.translation import translate
from app.schemas.request import Weights
from solver.bounds.fitting import Fitting


def row_documents(document: str, rows: Sequence[tuple[Weights, bool]], limits: Limits) -> list[str]:
    """A row is its weights, and whether its lots may be split."""
    request = json.loads(document)
    lots = {True: request["lots"], False: list(map(_unsplit, request["lots"], _fewest(request, document, limits)))}
    variants = (request | {"weights": w.model_dump(exclude_unset=True), "lots": lots[split]} for w, split in rows)
    return [json.dumps(variant, ensure_ascii=False, separators=(",", ":")) for variant in variants]


def _unsplit(lot: dict[str, Any], fewest: int) -> dict[str, Any]:
    """Whole, even if its split is fixed. A lot that cannot be keeps a fixed split, or else gets the fewest."""
    if fewest == 1:
        return {name: value for name, value in lot.items() if name != "sublot_sizes"} | {"sublots": 1}
    return lot if lot.get("sublots") or lot.get("sublot_sizes") else lot | {"max_sublots": fewest}


def _fewest(request: dict[str, Any], document: str, limits: Limits) -> list[int]:
    """For each lot, the sub-lots that it needs for `max_sublot_size`, for loads, and for runs that may not pause."""
    lots = request["lots"]
    is_capped = any(each.get("max_sublot_size") for each in (request.get("lot_defaults", {}), *lots))
    is_capped |= any(machine.get("load_size") for machine in request["machines"])
    if not is_capped and all(step.get("may_pause", True) for lot in lots for step in lot["route"]):
        return [1] * len(lots)
    problem = translate(document, limits).problem
    unfixed = (
        replace(lot, min_count=1, max_count=max(lot.max_count, len(lot.sublot_sizes)), sublot_sizes=())
        for lot in problem.lots
    )
    fitting = Fitting(replace(problem, lots=tuple(unfixed)))
    return [fitting.fewest_sublots(index) for index in range(len(lots))]
