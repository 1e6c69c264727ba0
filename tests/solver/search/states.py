"""Engines for tests."""

from solver import breakdown, validate
from solver.model.repair import inherit
from solver.rules.packing import pack_shop
from solver.search.ending import plan_of
from solver.search.tuning import Tuning
from solver.search.walker import Task, Walker


def started(problem, seed=0, **tuning):
    """It holds a first plan."""
    inherited = inherit(problem) if problem.previous else None
    return Walker(Task(problem, pack_shop(problem), Tuning(**tuning), inherited, 0.0, 1e6, 1, seed), 0).engine


def runs_of(engine):
    order = engine.state.order[:-1]
    return engine.state.board.sheet.runs[order[order > 0]]


def present(engine):
    engine.save()
    return engine.genome()


def true_objective(problem, shop, genome):
    plan = plan_of(shop, genome)
    assert validate(problem, plan) == []
    return breakdown(problem, plan).costs.objective
