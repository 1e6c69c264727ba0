"""Seeded random requests that mix a factory's rules, progress and pins with every other field."""

import itertools
import random

from app.errors import InvalidRequest
from tests.translate.bodies import accepted
from tests.translate.random_requests import FIXTURES, Draw, settings

_BAD_LUCK = {"never_fits", "no_allowed_split", "pin_cannot_hold", "setup_without_run"}


def random_factory(seed, algorithm="auto", evaluations=300, *, tight=False):
    """One that is accepted. It has a plan too, unless `tight` lets it pin starts and close what has no stand-in."""
    for attempt in itertools.count():
        request = Factory(random.Random(f"{seed} {attempt}"), algorithm, tight).request()
        request["solver"] = settings(seed, algorithm, evaluations)
        try:
            accepted(request)
        except InvalidRequest as refusal:
            if not {fault.code for fault in refusal.faults} <= _BAD_LUCK:
                raise
        else:
            return request


class Factory(Draw):
    def __init__(self, rng, algorithm, tight):
        super().__init__(rng)
        self.is_ga, self.tight = algorithm == "ga", tight
        self.resources = [f"R{number}" for number in range(rng.choice([0, 1, 1, 2]))]
        self.group = self.machines[1:] if rng.random() < 0.5 else []
        self.unlimited = {name for name in self.machines if rng.random() < 0.15}
        self.busy = set()
        self.copies = {name: rng.choice([1, 1, 2]) for name in FIXTURES if rng.random() < self.share / 2}
        self.left = dict(self.copies)

    def few(self, **fields):
        return {name: value for name, value in fields.items() if self.rng.random() < self.share / 2}

    def request(self):
        request = super().request()
        request |= {"resources": [self.resource(name) for name in self.resources]} if self.resources else {}
        request["fixtures"] = [{"id": name, "copies": copies} for name, copies in self.copies.items()]
        self.link(request["lots"])
        return request

    def calendar(self, name):
        """All share some hours, so that whatever fits once fits every week."""
        calendar = super().calendar(name) | self.few(overtime=[self.downtime()])
        calendar["shifts"].append({"days": ["tue", "thu"], "start": "06:00", "end": "22:00"})
        return calendar

    def resource(self, name):
        hours = self.some(calendar=self.rng.choice(["early", "late"])) if self.zone else {}
        extras = self.few(downtime=[self.downtime()], overtime=[self.downtime()])
        return {"id": name} | self.some(capacity=self.rng.choice([1, 1.5, 2])) | hours | extras

    def needs(self):
        rng, needs = self.rng, []
        for name in rng.sample(self.resources, rng.randint(0, len(self.resources))):
            phases = rng.choice([[{}], [{"during": "setup"}], [{"during": "run"}], [{"during": "both"}], None])
            for phase in phases or [{"during": "setup"}, {"during": "run"}]:
                needs.append({"resource": name} | phase | self.some(amount=rng.choice([0.25, 0.5, 1])))
        return needs

    def machine(self, name):
        rng, machine = self.rng, super().machine(name)
        machine |= self.some(needs=self.needs()) | self.few(run_cost=rng.choice([2, 30]), overtime=[self.downtime()])
        machine |= {"group": "G"} if name in self.group else {}
        machine |= {"unlimited": True} if name in self.unlimited else {}
        for side in ("from_fixture", "to_fixture"):
            if rng.random() < self.share / 2:
                machine.setdefault("changeovers", []).append({side: rng.choice(FIXTURES), "time": self.time(0, 3)})
        if self.tight and rng.random() < 0.15:
            machine.setdefault("downtime", []).append(self.instant("start", 0, 300))
        return machine

    def lot_defaults(self):
        rng = self.rng
        terms = self.few(
            container_size=rng.randint(2, 4), max_sublot_size=rng.randint(4, 8), holding_cost=rng.choice([0.1, 2])
        )
        terms |= self.few(
            delay_cost=rng.choice([0, 3, 40]), late_fee=rng.choice([5, 200]), importance=rng.choice([0.5, 3])
        )
        return super().lot_defaults() | terms | ({} if self.is_ga else self.few(split_rule="free", back_to_back=True))

    def lot(self, name):
        rng, lot = self.rng, super().lot(name)
        lot |= self.few(metadata={"customer": name})
        for number, step in enumerate(lot["route"], 1):
            self.pin(step)
            step |= self.some(code=f"{number:02}0")
        if rng.random() < self.share * 0.75:
            self.progress(lot)
        elif rng.random() < 0.15:
            cuts = sorted({0, lot["quantity"], *(rng.randint(1, lot["quantity"]) for _ in range(2))})
            lot.pop("sublots", None)
            lot["sublot_sizes"] = [end - start for start, end in itertools.pairwise(cuts)]
        return lot

    def step(self):
        rng, step = self.rng, super().step()
        step |= self.few(needs=self.needs(), batch_size=rng.randint(1, 5), may_pause=False, metadata={"tool": "T1"})
        if self.group and rng.random() < 0.4:
            rng.choice([step, *step.get("alternatives", [])])["machine"] = "G"
        for other in step.get("alternatives", []):
            other |= self.few(needs=self.needs(), batch_size=rng.randint(1, 5))
        return step

    def machines_of(self, step):
        names = [each["machine"] for each in (step, *step.get("alternatives", []))]
        return sorted({member for name in names for member in (self.group if name == "G" else [name])})

    def pin(self, step):
        pin = {"machine": self.rng.choice(self.machines_of(step))} if self.rng.random() < 0.1 else {}
        if self.tight and not self.is_ga and self.rng.random() < 0.1:
            pin |= self.instant("start", 10, 200)
        step |= {"pin": pin} if pin else {}

    def progress(self, lot):
        rng, waiting = self.rng, lot["quantity"]
        for step in lot["route"]:
            while waiting and step is not lot["route"][0] and rng.random() < 0.4:
                arriving = {"quantity": rng.randint(1, waiting)} | self.instant("arrival", -5, 40)
                step.setdefault("arriving", []).append(arriving)
                waiting -= arriving["quantity"]
            if rng.random() < 0.25:
                step["scrapped"] = rng.randint(0, min(waiting, 3))
                waiting -= step["scrapped"]
            machine, fixture = rng.choice(self.machines_of(step)), step.get("fixture", lot.get("fixture"))
            if waiting and machine not in self.busy and self.left.get(fixture, 1) and rng.random() < 0.5:
                running = {"machine": machine, "quantity": rng.randint(1, waiting)}
                step["running"] = [running | self.some(remaining_time=self.time(0, 4))]
                waiting -= running["quantity"]
                self.busy |= {machine} - self.unlimited
                self.left |= {fixture: self.left[fixture] - 1} if fixture in self.left else {}
            step["done"] = waiting = rng.choice([waiting, rng.randint(0, waiting)])

    def link(self, lots):
        rng, order = self.rng, self.rng.sample(lots, len(lots))
        for place, taker in enumerate(order):
            for source in order[:place]:
                if rng.random() < self.share / 2:
                    link = {"lot": source["id"]} | self.some(lag=self.time(0, 5))
                    link |= {"per_unit": rng.choice([0.5, 1, 1, 2])} if rng.random() < 0.7 else {}
                    rng.choice(taker["route"]).setdefault("after", []).append(link)
        for source in lots:
            links = [(lot, link) for lot in lots for step in lot["route"] for link in step.get("after", [])]
            taken = sum(lot["quantity"] * link.get("per_unit", 0) for lot, link in links if link["lot"] == source["id"])
            made = source["quantity"] - sum(step.get("scrapped", 0) for step in source["route"])
            if taken:
                source["in_stock"] = max(int(taken + 0.5) - made, 0) + rng.choice([0, 0, 2])
