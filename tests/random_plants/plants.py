"""The random plants themselves."""

import itertools
import random

from app.errors import InvalidRequest
from tests.random_plants.draw import CrowdedFactory
from tests.random_plants.loads import add_loads
from tests.random_plants.materials import add_materials
from tests.random_plants.people import add_people
from tests.translate.bodies import accepted
from tests.translate.random_requests import settings

BAD_LUCK = {
    *("never_fits", "beyond_horizon", "no_allowed_split", "pin_cannot_hold", "setup_without_run"),
    *("machine_busy", "not_enough_copies"),
}
"""The faults that a drawn request may have. Any other is a mistake of the drawing, or of the service."""


def random_plant(seed, evaluations=300):
    """The first request of this seed that the service accepts."""
    for attempt in itertools.count():
        request = drawn_plant(seed, attempt) | {"solver": settings(seed, "auto", evaluations)}
        try:
            accepted(request)
        except InvalidRequest as refusal:
            if not {fault.code for fault in refusal.faults} <= BAD_LUCK:
                raise
        else:
            return request


def drawn_plant(seed, attempt=0):
    """The seed alone chooses among the three rules, so that refusals make none of them rarer."""
    draw = CrowdedFactory(random.Random(f"plant {seed} {attempt}"), "auto")
    request = draw.request()
    rules = (add_people, add_loads, add_materials)
    chosen = random.Random(seed).choice([*itertools.product((0, 1), repeat=3), *[(1, 1, 1)] * 3][1:])
    for add in itertools.compress(rules, chosen):
        add(draw, request)
    return request
