"""A random factory whose work is crowded into a short time, so that its rules meet."""

from tests.translate.random_factories import Factory


class CrowdedFactory(Factory):
    """Half of them count in whole hours, so that many things begin and end at the same instant."""

    def __init__(self, rng, algorithm):
        super().__init__(rng, algorithm, tight=rng.random() < 0.2)
        self.is_coarse, self.pace = rng.random() < 0.5, rng.choice([0.1, 0.1, 0.3, 1])
        # A shop with few rules, or with one step a lot, may be given to a search of its own.
        self.share = rng.choice([0.03, 0.15, self.share, self.share])
        self.most_steps = rng.choice([1, 2, 4, 4, 4])

    def chance(self, probability):
        return self.rng.random() < probability

    def time(self, least, most):
        if not self.is_coarse:
            return super().time(least, most)
        hours = round(self.rng.uniform(least, most))
        return (hours or 0.5 * (least > 0)) * self.per_hour

    def stamp(self, hours):
        return super().stamp(round(hours) if self.is_coarse else hours)

    def instant(self, name, least, most):
        return super().instant(name, least * self.pace, most * self.pace)

    def downtime(self):
        if self.chance(0.3):
            return super().downtime()
        start = self.time(-2, 100 * self.pace)
        return {"start": start, "end": start + self.time(0.5, 9)}

    def request(self):
        request = super().request()
        return request | ({"start_at": self.stamp(self.rng.uniform(0, 15))} if self.zone else {})

    def route_length(self):
        return self.rng.randint(1, self.most_steps)

    def lot_count(self):
        return self.rng.choice([1, 2, 2, 3, 3, 4, 4, 5, 6, 9])

    def options(self, step):
        """The step and its alternatives, each with the machines that it stands for."""
        entries = (step, *step.get("alternatives", []))
        return [(each, self.group if each["machine"] == "G" else [each["machine"]]) for each in entries]


def steps_of(request):
    """Every step, with its lot."""
    return [(lot, step) for lot in request["lots"] for step in lot["route"]]
