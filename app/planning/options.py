"""From a request's solver settings to the search's options."""

from __future__ import annotations

import solver
from app.limits import Limits
from app.schemas.request import GaSettings, ScheduleRequest


def search_options(request: ScheduleRequest, limits: Limits, default_threads: int) -> solver.Options:
    settings, usual = request.solver, solver.Options()
    return solver.Options(
        algorithm=settings.algorithm,
        time_limit=settings.time_limit_seconds,
        time_cap=limits.max_time_limit_seconds,
        max_evaluations=settings.max_evaluations,
        threads=settings.threads or default_threads,
        seed=settings.seed,
        ga1=_ga_settings(settings.ga1, usual.ga1),
        ga2=_ga_settings(settings.ga2, usual.ga2),
    )


def _ga_settings(given: GaSettings, usual: solver.GaSettings) -> solver.GaSettings:
    return solver.GaSettings(
        given.generations or usual.generations,
        given.population or usual.population,
        usual.mutation_rate if given.mutation_rate is None else given.mutation_rate,
    )
