"""Seeded random requests that mix every field of a plain job shop, around the clock changes of several zones."""

import random
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

_STARTS = [
    ("Europe/Berlin", "2027-03-26"),
    ("Europe/Berlin", "2027-10-29"),
    ("America/Chicago", "2027-03-12"),
    ("America/Santiago", "2027-09-03"),  # skips midnight
    ("America/Havana", "2027-11-05"),  # repeats midnight
    ("Australia/Lord_Howe", "2027-04-02"),  # moves by half an hour
    ("Asia/Kathmandu", "2028-02-27"),
    ("UTC", "2027-12-30"),
]
_TIMES_OF_DAY = ["00:00", "02:30", "06:00", "09:00", "12:15", "14:00", "17:00", "22:00"]
_DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
FIXTURES = ["red", "blue", "green", "L1"]


def random_request(seed, algorithm="auto", evaluations=300):
    return Draw(random.Random(seed)).request() | {"solver": settings(seed, algorithm, evaluations)}


def settings(seed, algorithm, evaluations):
    return {"algorithm": algorithm, "max_evaluations": evaluations, "threads": 1, "seed": seed}


class Draw:
    def __init__(self, rng):
        self.rng = rng
        self.share = rng.choice([0.2, 0.5, 0.8])
        self.unit, self.per_hour = rng.choice([("hour", 1), ("minute", 60), ("second", 3600)])
        self.zone, self.first_day = rng.choice(_STARTS) if rng.random() < 0.75 else (None, None)
        self.machines = [f"M{number}" for number in range(rng.randint(1, 4))]

    def some(self, **fields):
        return {name: value for name, value in fields.items() if self.rng.random() < self.share}

    def time(self, least, most):
        hours = self.rng.uniform(least, most)
        return self.rng.choice([round(hours * 4) / 4, round(hours, 2), hours]) * self.per_hour

    def stamp(self, hours):
        moment = datetime.fromisoformat(self.first_day) + timedelta(minutes=round(hours * 60))
        forms = [moment.date().isoformat(), moment.isoformat() + "Z"]
        forms.append(moment.replace(tzinfo=ZoneInfo(self.zone)).isoformat())
        if 4 <= moment.hour < 23:  # no clock changes then
            forms.append(moment.isoformat(" "))
        return self.rng.choice(forms)

    def instant(self, name, least, most):
        if self.zone and self.rng.random() < 0.6:
            return {f"{name}_at": self.stamp(self.rng.uniform(least, most))}
        return {name: self.time(least, most)}

    def lot_count(self):
        return self.rng.randint(1, 5)

    def route_length(self):
        return self.rng.randint(1, 4)

    def request(self):
        rng = self.rng
        request = {
            "time_unit": self.unit,
            "machines": [self.machine(name) for name in self.machines],
            "lots": [self.lot(f"L{number}") for number in range(self.lot_count())],
        }
        if self.zone:
            calendars = [self.calendar(name) for name in ("early", "late")]
            request |= {"start_at": self.stamp(rng.uniform(0, 48)), "time_zone": self.zone, "calendars": calendars}
        weights = rng.choice([(1, 0, 0), (0.3, 0.7, 0), (0, 0, 1), (1, 1, 5), (0, 1, 0)])
        return request | self.some(
            weights=dict(zip(("penalty", "setup", "makespan"), weights, strict=True)),
            setup_needs_parts=True,
            lot_defaults=self.lot_defaults(),
        )

    def calendar(self, name):
        rng = self.rng
        shifts = [
            {
                "days": rng.sample(_DAYS, rng.randint(2, 7)),
                "start": rng.choice(_TIMES_OF_DAY),
                "end": rng.choice([*_TIMES_OF_DAY, "24:00"]),
            }
            for _ in range(rng.randint(1, 3))
        ]
        holidays = [self.stamp(rng.uniform(-24, 200))[:10] for _ in range(2)]
        return {"id": name, "shifts": shifts} | self.some(holidays=holidays)

    def machine(self, name):
        rng = self.rng
        pairs = rng.sample([(old, new) for old in FIXTURES for new in FIXTURES], 6)
        return {"id": name} | self.some(
            hourly_cost=rng.choice([0, 7.5, 40]),
            setup_time=self.time(0, 3),
            initial_fixture=rng.choice(FIXTURES),
            changeovers=[{"from_fixture": old, "to_fixture": new, "time": self.time(0, 4)} for old, new in pairs],
            downtime=[self.downtime() for _ in range(rng.randint(1, 3))],
            **({"calendar": rng.choice(["early", "late"])} if self.zone else {}),
        )

    def downtime(self):
        start = self.rng.uniform(-30, 100)
        if self.zone and self.rng.random() < 0.5:
            return {"start_at": self.stamp(start), "end_at": self.stamp(start + self.rng.uniform(13, 30))}
        return {"start": self.time(start - 1, start), "end": self.time(start + 1, start + 9)}

    def lot_defaults(self):
        rng = self.rng
        return self.some(
            due_window=self.time(0, 10),
            earliness_cost=rng.choice([0, 0.5, 3]),
            tardiness_cost=rng.choice([0, 2, 9]),
            transfer_cost=rng.choice([0, 1.5]),
            max_sublots=rng.randint(1, 5),
            min_sublot_size=rng.randint(1, 6),
            split_rule=rng.choice(["balanced", "remainder_last"]),
        )

    def lot(self, name):
        rng = self.rng
        quantity, route = rng.randint(1, 12), [self.step() for _ in range(self.route_length())]
        route[-1].pop("transfer_time", None)
        lot = {"id": name, "quantity": quantity, "route": route} | self.lot_defaults()
        lot |= self.instant("due", -10, 200) if rng.random() < 0.85 else {}
        lot |= self.instant("release", -20, 60) if rng.random() < self.share else {}
        lot |= {"sublots": rng.randint(1, quantity)} if rng.random() < 0.2 else {}
        return lot | self.some(fixture=rng.choice(FIXTURES))

    def step(self):
        rng = self.rng
        machine, *others = rng.sample(self.machines, rng.randint(1, len(self.machines)))
        step = {"machine": machine} | self.some(
            name=rng.choice(["cut", "Fräsen"]), fixture=rng.choice(FIXTURES), transfer_time=self.time(0, 5)
        )
        if rng.random() < 0.12:
            # Of no length, or of none for small sub-lots only.
            return step | {"unit_time": rng.choice([0, 0.13 / 3_600_000 * self.per_hour])}
        alternatives = [{"machine": other} | self.times() for other in others]
        required = {rng.choice(["unit_time", "unit_time", "fixed_time"]): self.time(0.2, 2)}
        return step | self.times() | required | self.some(alternatives=alternatives)

    def times(self):
        return self.some(unit_time=self.time(0.2, 2), fixed_time=self.time(0, 2), setup_time=self.time(0, 3))
