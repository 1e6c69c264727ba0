"""The non-delay schedule of preference lists, by scanning every sub-lot at every step."""

from dataclasses import dataclass, field

from solver.model.problem import Lot
from tests.solver import plain


@dataclass
class _Sublot:
    lot: Lot
    size: int
    arrival: int
    rows: list = field(default_factory=list)

    @property
    def step(self):
        return self.lot.route[len(self.rows)] if len(self.rows) < len(self.lot.route) else None

    def complete(self, row):
        self.arrival = row[-1] + self.step.transfer_time
        self.rows.append(row)

    def pass_steps_of_no_length(self):
        while self.step and (instant := [each for each in self.step.options if not each.duration(self.size)]):
            self.complete((instant[0].machine, self.arrival, 0, self.arrival, self.arrival))


def non_delay_plan(problem, counts, lists):
    """`lists` has each machine's sub-lots, counted through all lots, best first."""
    sublots = [
        _Sublot(lot, size, lot.release)
        for lot, count in zip(problem.lots, counts, strict=True)
        for size in lot.sizes(count)
    ]
    free = [0] * len(problem.machines)
    mounted = [machine.initial_fixture for machine in problem.machines]
    while True:
        candidates = []
        for number, sublot in enumerate(sublots):
            sublot.pass_steps_of_no_length()
            for option in sublot.step.options if sublot.step else ():
                index = option.machine
                instant = plain.next_open(problem.machines[index].closed, max(free[index], sublot.arrival))
                candidates.append((instant, index, lists[index].index(number), sublot, option))
        if not candidates:
            return plain.plan_of(counts, [row for sublot in sublots for row in sublot.rows])
        _, index, _, sublot, option = min(candidates)
        setup = plain.setup_time(problem.machines[index], mounted[index], sublot.step, option)
        row = plain.earliest_run(problem, option, sublot.size, setup, free[index], sublot.arrival)
        free[index], mounted[index] = row[-1], sublot.step.fixture
        sublot.complete(row)
