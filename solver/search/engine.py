"""Python's handle on one thread's state.

All its work goes through one kernel, since each kernel is compiled together with everything that it calls.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records, inline, kernel
from solver.kernels.reference import refer
from solver.kernels.rng import Rng
from solver.model.plan import Ints, Plan
from solver.model.problem import HOUR
from solver.rules.board import NO_RUN, with_more_stints
from solver.rules.occupying import setup_span
from solver.rules.shop import NEVER, NONE, Shop
from solver.rules.transfers import arrivals_after
from solver.rules.working_time import edges
from solver.search.anneal import anneal
from solver.search.plan.export import to_plan
from solver.search.plan.genome import bare_genome, best_genome, load, save
from solver.search.plan.state import BEST, FOREIGN, FROZEN, NOW, Genome, State, new_state
from solver.search.start.dispatch import dispatch
from solver.search.start.floor import Floor, Rule, new_floor
from solver.search.start.inserting import insert_lots
from solver.search.tidy import tidy
from solver.search.tuning import Tuning
from solver.search.upkeep import hold_in_place

_LOAD, _DISPATCH, _INSERT, _HOLD, _ANNEAL, _TIDY, _SAVE, _EXPORT = (1 << each for each in range(8))
_CALL_EFFORT = 1500
"""Of the Python around a call."""
_NO_RULE = Rule(*[0.0] * len(Rule._fields))
_NO_LOTS = np.zeros(0, np.int64)


class Engine:
    def __init__(self, shop: Shop, rng: Rng, tuning: Tuning, runs: int = 0) -> None:
        self.shop, self.state = shop, new_state(shop, rng, tuning, runs)
        self.floor = new_floor(shop, self.state.guide)
        self.edit = self.state.edit[0]
        self.edit["violation_price"] = _violation_price(shop, tuning.steadiness)
        self.bare = bare_genome(shop)
        limits, is_pinned = shop.options["limit"], shop.steps["pinned_start"] != NONE
        self.may_violate = bool(
            shop.has_previous or is_pinned.any() or limits.min() < limits.max() or len(shop.takes) > 0
        )

    @property
    def objective(self) -> float:
        """Of the best plan since the last one was made or loaded; likewise the next three."""
        return float(self.state.totals["objective"][BEST])

    @property
    def cost(self) -> float:
        return float(self.state.totals["cost"][BEST])

    @property
    def makespan(self) -> int:
        return int(self.state.totals["makespan"][BEST])

    @property
    def violation(self) -> int:
        return int(self.state.totals["violation"][BEST])

    @property
    def present_objective(self) -> float:
        return float(self.state.totals["objective"][NOW])

    def runs(self) -> Records:
        """A copy of the present plan's, with an empty one for each hole in its list."""
        return self.state.board.sheet.runs[self.state.order[:-1]]

    def runs_by_gene(self, genome: Genome) -> Records:
        """Load a genome, and give a copy of each gene's run."""
        self.load(genome)
        return self.state.board.sheet.runs[1 + len(self.shop.machines) :][: len(genome.genes)].copy()

    def promise(self) -> float:
        """Of the present plan as a start; lower is better. Annealing saves setups more easily than lateness."""
        return self.objective + float(self.state.board.sheet.runs["penalty"][self.state.order[:-1]].sum())

    def last_end(self) -> int:
        return int(self.state.board.sheet.runs["end"][self.state.order[:-1]].max())

    def has_room_for(self, genome: Genome) -> bool:
        return len(genome.genes) <= self.state.sizes.capacity

    def count_moves_in(self, other: Engine) -> None:
        self.state = self.state._replace(moves=other.state.moves)

    def tune(self, tuning: Tuning) -> None:
        self.state.tunings[0] = tuning

    def price_changes(self, factor: float) -> None:
        """From now on a moved step costs so many times its price. The present plan becomes the best."""
        board, price = self.state.board, factor * self.shop.change_cost
        if price != board.shop.change_cost:
            self.state = self.state._replace(board=board._replace(shop=self.shop._replace(change_cost=price)))
            self.save()
            self._load(self.genome(), bool(self.edit["is_lazy"]), _NO_LOTS)

    def genome(self) -> Genome:
        return best_genome(self.state)

    @property
    def effort(self) -> int:
        return int(self.edit["effort"])

    def load(self, genome: Genome, is_lazy: bool = False, missing: Ints = _NO_LOTS) -> None:
        """From some step on, the `missing` lots have no genes but for running sub-lots."""
        self.state.locks[:] = 0
        self.edit["zone_start"], self.edit["zone_end"] = 0, NEVER
        self._load(genome, is_lazy, missing)

    def load_zone(self, genome: Genome, is_foreign: NDArray[np.bool_], start: int, end: int) -> None:
        self.state.locks[:] = FOREIGN * is_foreign
        self.edit["zone_start"], self.edit["zone_end"] = start, end
        self._load(genome, True, _NO_LOTS)

    def _load(self, genome: Genome, is_lazy: bool, missing: Ints) -> None:
        self.edit["is_lazy"] = is_lazy or len(missing) > 0
        self.state.locks[genome.genes["step"][genome.genes["frozen_at"] != NONE]] |= FROZEN
        self._do(_LOAD | _INSERT * (len(missing) > 0) | _HOLD * is_lazy | _SAVE, genome, lots=missing)
        self.edit["is_lazy"] = is_lazy

    def dispatch(self, rule: Rule) -> None:
        self.edit["is_lazy"] = False
        np.power(self.floor.pressures, rule.bottlenecks, out=self.floor.prices)
        self._do(_LOAD | _DISPATCH | _SAVE, rule=rule)

    def anneal(self, hot: float, cold: float, most: int, effort: int, saves: bool = True) -> int:
        """Unless it `saves` the best plan on its way, `save` must follow."""
        self.edit["saves"] = saves
        return self._do(_ANNEAL, heat=(hot, cold), most=most, effort=effort)

    def save(self) -> None:
        """Take the present plan for the best."""
        self._do(_SAVE)

    def start_ranges(self) -> tuple[Ints, Ints]:
        """For the runs of the present plan, in the list's order: their starts and their latest starts, in shop time."""
        self.edit["next_upkeep"] = 0
        self.anneal(0.0, 0.0, 1, 1, saves=False)
        runs = self.state.order[:-1][self.state.order[:-1] != NO_RUN]
        starts = np.interp(self.state.keys[runs], *edges(self.shop.calendars, self.state.guide.calendar)).astype(
            np.int64
        )
        return starts, np.maximum(self.state.guide.rooms["start"][runs], starts)

    def tidy(self, effort: int) -> None:
        self._do(_TIDY | _SAVE, effort=effort)

    def plan(self) -> Plan:
        """The present one."""
        self._do(_EXPORT)
        return to_plan(self.state)

    def violations(self) -> Ints:
        """The steps at which the present plan breaks a rule."""
        runs = self.runs()
        return np.unique(runs["step"][runs["violation"] > 0])

    def _do(
        self,
        tasks: int,
        genome: Genome | None = None,
        rule: Rule = _NO_RULE,
        lots: Ints = _NO_LOTS,
        heat: tuple[float, float] = (0.0, 0.0),
        most: int = 0,
        effort: int = 0,
    ) -> int:
        genome = self.bare if genome is None else genome
        self.edit["effort"] += _CALL_EFFORT
        while True:
            done = _work(
                self.state, self.floor, tasks, genome, rule, lots, float(heat[0]), float(heat[1]), most, effort
            )
            if not self.state.board.muster["lacks_room"][0]:
                return done
            self.state = self.state._replace(board=with_more_stints(self.state.board))
            if not tasks & _LOAD:
                return done


@kernel
def _work(
    whole: State,
    floor: Floor,
    tasks: int,
    genome: Genome,
    rule: Rule,
    lots: Ints,
    hot: float,
    cold: float,
    most: int,
    effort: int,
) -> int:
    state, evaluations = refer(whole), 0
    if tasks & _LOAD:
        load(state, refer(genome), len(genome.genes))
    if tasks & _DISPATCH:
        dispatch(state, refer(floor), rule)
    if tasks & _INSERT:
        insert_lots(state, lots, len(lots))
    if tasks & _HOLD:
        hold_in_place(state)
    if tasks & _ANNEAL:
        evaluations = anneal(state, hot, cold, most, effort)
    if tasks & _TIDY:
        tidy(state, effort)
    if tasks & _SAVE:
        save(state, state.best)
        state.totals[BEST] = state.totals[NOW]
    if tasks & _EXPORT:
        _note_setups(state)
    return evaluations


@inline
def _note_setups(state: State) -> None:
    """Leave each setup's start in `keys`, and its end in the run's room."""
    for place in range(state.sizes.room):
        index = state.order[place]
        if index != NO_RUN:
            state.keys[index], state.guide.rooms[index].end = setup_span(state.board, state.board.sheet.runs[index])
    state.edit[0].next_upkeep = 0


def _violation_price(shop: Shop, change_factor: float) -> float:
    """For a millisecond. The least violation is an hour, which must cost more than any sensible plan."""
    lots, steps, options = shop.lots, shop.steps, shop.options[: shop.steps["option_count"].sum()]
    owners = steps["lot"].repeat(steps["option_count"])
    lot = {name: lots[name][owners] for name in ("quantity", "max_count", "move_price")}
    machines = {name: shop.machines[name][options["machine"]] for name in ("run_rate", "setup_rate")}
    runs = options["unit_time"] * lot["quantity"] + options["fixed_time"] * lot["max_count"]
    setups = (options["setup_time"] + shop.changeovers["time"].max(initial=0)) * 1.0 * lot["max_count"]
    arrivals = np.append(shop.portions["arrival"], shop.receipts["arrival"])
    dates = np.abs(np.concatenate((arrivals, lots["due"][lots["due"] != NEVER], steps["pinned_start"])))
    transfers = arrivals_after(steps, np.zeros(len(steps), np.int64))
    span = 10 * (runs.sum() + setups.sum()) + transfers.sum() + dates.max(initial=0) + 1e4 * HOUR
    rates = (lots["earliness_rate"] + lots["tardiness_rate"] + lots["holding_rate"]) @ lots["quantity"]
    rates += lots["delay_rate"].sum()
    fixed = runs @ machines["run_rate"] + setups @ machines["setup_rate"] + lot["move_price"] @ lot["max_count"]
    changes = change_factor * shop.change_cost * len(steps)
    return float((rates + shop.makespan_rate) * span + fixed + changes + lots["late_fee"].sum() + 1) / HOUR
