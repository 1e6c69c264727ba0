"""Every number by which the default search is tuned. One setting serves all shops."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

EFFORT_PER_EVALUATION = 70
"""A typical value."""


class Tuning(NamedTuple):
    """Fields named for a move are the chance of choosing it, once the moves listed before it were not chosen."""

    # The mix of moves.
    rerouting: float = 0.4
    """The share of the effort that goes into taking steps out and putting them back."""
    lazy_rerouting: float = 0.8
    job_shop_rerouting: float = 0.55
    """In a large shop whose steps have few machines to choose from, small moves pay more."""
    nudging: float = 0.5
    helping: float = 0.45
    """A move aimed at a costly lot, rather than at any run."""
    lazy_helping: float = 0.04
    choosiness: float = 0.5
    """A lazy search passes over a run that has no setup to save."""
    neighbourhood: float = 600.0
    """It draws runs from so many places of the list, which slide along, so that they stay in the processor's cache."""
    cutting: float = 0.15
    """A run that is to move sends only some of its sub-lots."""
    mending: float = 0.5
    """A move that harms a lot is followed by one that helps it, and both are judged as one."""
    loading: float = 0.7
    """A run on a machine that works in loads gets one of the moves of loads."""
    restaffing: float = 0.15
    """A run gets other people."""
    resuming_later: float = 0.03
    """A running sub-lot leaves its people to one that waits for them."""
    giving: float = 0.4
    """A run that waits for a material takes the turn of another."""
    # Moves of any run.
    regrouping: float = 0.5
    """A run that has only some of its lot's sub-lots joins the next one, or trades sub-lots with it."""
    resplitting: float = 0.15
    resizing: float = 0.6
    """Under the rule `free`, a new split only moves units between sub-lots."""
    joining: float = 0.2
    """It goes next to a run with the same fixture."""
    changing_machine: float = 0.3
    trading: float = 0.1
    """It changes places with another run of its machine."""
    # Moves aimed at a lot.
    rivals: float = 2.0
    """The lot is drawn, by its penalty, from so many that pay one."""
    pulling: float = 0.4
    resplitting_on_path: float = 0.1
    # How a run moves.
    in_family: float = 0.2
    """It takes along its neighbours that have the same fixture."""
    hopping_on: float = 0.3
    """It passes one more run."""
    gently: float = 0.6
    """Other machines keep their order."""
    uncapping: float = 0.3
    cutting_ahead: float = 0.6
    """A cut goes on through the lot's steps in the direction of the move."""
    cutting_behind: float = 0.3
    patience: float = 3.0
    """Timing is given up once the objective is too high by so many times the mean cost of a lot."""
    longest_push: float = 450.0
    """Or, in a lazy search, once so many runs have moved."""
    # What is taken out.
    more_lots: float = 0.38
    whole: float = 0.04
    """In a lazy search, a lot's whole route is taken out."""
    spread: float = 0.5
    """Else, at most this is the chance of taking one more step."""
    campaigns: float = 0.35
    """The runs beside it that have its fixture are taken too."""
    ejecting: float = 0.12
    """So are runs where it may go."""
    ejected_spread: float = 0.5
    banning: float = 0.55
    """The run that a move begins at may not go back where it was."""
    costly_too: float = 0.5
    """A move aimed at a lot takes that lot out as well as what holds it up."""
    in_turn: float = 0.7
    """A lot goes back after those taken out before it."""
    # How it is put back.
    stranding: float = 0.2
    """A costly lot goes back in strands, each on its own way."""
    lazy_stranding: float = 0.4
    trials: float = 4.0
    """Other splits that are tried."""
    lazy_trials: float = 0.5
    mates: float = 14.0
    """It is tried beside so many runs with its fixture."""
    machines: float = 3.0
    """And on so many machines,"""
    scanning: float = 4.0
    """in so many gaps each."""
    eager_scanning: float = 10.0
    beam: float = 4.0
    stretch: float = 3.0
    """A lot is expected to take up to this many times its work,"""
    lead: float = 6.0
    """and to wait up to so many mean runs at each step."""
    haste: float = 0.3
    """The most that an earlier end of a step is worth, as a share of the lot's cost of tardiness."""
    haste_range: float = 0.01
    harm: float = 2.0
    """The weight of pushing other runs beyond their room."""
    lazy_harm: float = 10.0
    blinking: float = 0.05
    """A gap is overlooked."""
    noise: float = 0.5
    """In a lazy search, gaps' prices are blurred by up to so many temperatures."""
    # A lot that the previous plan lacks.
    insertions: float = 200.0
    """So many ways are tried,"""
    inserting_effort: float = 2e5
    """as far as this effort goes for all such lots."""
    inserting_harm: float = 1000.0
    """Each weighs the pushing of other runs more, by up to this factor."""
    # Upkeep.
    upkeep: float = 200.0
    """The effort between two, for each run."""
    lazy_upkeep: float = 55.0
    inserting_upkeep: float = 0.03
    """While lots are added, there is one whenever the plan has grown by this share."""
    least_room: float = 0.3
    """A run with less room than so many mean runs starts as soon as it can."""
    longest_pull: float = 2.0
    """A move counts on runs starting at most so many mean runs earlier than they do."""
    latest_floor: float = 0.3
    """Runs are laid at most this share of the way from their earliest times to their latest."""
    # Episodes. Temperatures are shares of a lot's mean avoidable cost.
    first_heat: float = 0.4
    heat: float = 0.2
    last_heat: float = 0.03
    heat_spread: float = 2.0
    """Each episode's start is hotter or colder by up to this factor."""
    episodes: float = 0.55
    """Times the square root of the effort, divided by the number of steps."""
    members: float = 0.3
    """At first, for each episode. The population then shrinks."""
    last_members: float = 2.0
    first_length: float = 0.6
    """An episode that starts from a dispatched plan is shorter by this factor."""
    breeding: float = 0.75
    """An episode starts from a child of two members, not from one of them."""
    refining: float = 0.5
    """A later episode is `refined`."""
    refining_size: float = 1000.0
    """A search with less effort than this times its number of steps squared has fewer such episodes."""
    spacing: float = 0.5
    """Members are kept apart by at first this share of their first mean distance."""
    dispatching: float = 0.18
    """The share of the effort that goes into first plans."""
    restarting: float = 0.4
    """The share of that which goes into those of the later members."""
    lazy_episodes: float = 0.5
    """Where holding or a change costs, an episode is lazy throughout."""
    cooling_size: float = 100.0
    """An episode with less effort than this times its number of runs squared starts colder."""
    # A large shop's one plan.
    shared_size: float = 700.0
    """From so many steps on, the threads work on one plan, lazily."""
    shared_heat: float = 0.15
    shared_last_heat: float = 0.02
    shared_dispatching: float = 0.05
    dispatching_size: float = 150_000.0
    """The larger the shop, the less annealing can mend: that share grows by its steps over this number."""
    # The searches of sketches.
    first_look: float = 0.015
    """The share of the budget for the first plans that they are tried on."""
    sketching: float = 0.85
    """In a large shop, the one that does best has the budget up to this share,"""
    campaigning: float = 0.72
    """or up to this if it forms campaigns, which leaves the annealer more to mend."""
    # A shop that is short of people.
    unstaffed: float = 0.85
    """The share of the budget for the shop without them,"""
    unstaffed_size: float = 350.0
    """and less of it below so many steps."""
    # A search that starts from the previous plan.
    inherited_heat: float = 0.3
    """An episode is colder by up to this factor."""
    inherited_shared_heat: float = 0.3
    inherited_shared_last_heat: float = 0.006
    inherited_cooling_size: float = 150_000.0
    """With less effort than this for each step, a large shop's search starts colder."""
    inherited_helping: float = 0.65
    """So many moves are aimed, since an event harms a few lots much."""
    steadiness: float = 16.0
    """At first a moved step costs so many times its price, since what heat scatters seldom finds its way back."""
    steady_share: float = 0.85
    """That factor falls to 1 in this share of a cooling."""
    clearing: float = 0.04
    most_clearing: float = 0.25
    """The shares of the effort that go into clearing the way for late lots: at least, and while that pays well."""


TUNING = np.dtype([(name, "f8") for name in Tuning._fields])


def refined(tuning: Tuning) -> Tuning:
    """For an episode that interleaves sub-lots finely. It is cold, since heat would cut the runs to shreds."""
    return tuning._replace(cutting=0.55, rerouting=0.05, heat=tuning.heat / 2.5, last_heat=tuning.last_heat / 6)


def polishing(tuning: Tuning, share: float) -> Tuning:
    """For a search that goes on from a plan which had this share of the budget. The larger that is, the colder."""
    names = ("first_heat", "heat", "last_heat", "shared_heat", "shared_last_heat", "members")
    colder = tuning._replace(**{name: getattr(tuning, name) * (1 - share) for name in names})
    return colder._replace(dispatching=0.0, shared_dispatching=0.0, dispatching_size=math.inf)


def inheriting(tuning: Tuning, effort_per_step: float) -> Tuning:
    heat = tuning.inherited_shared_heat * min(effort_per_step / tuning.inherited_cooling_size, 1.0) ** 0.8
    last_heat = min(tuning.inherited_shared_last_heat, heat / 10)
    return tuning._replace(lazy_helping=tuning.inherited_helping, shared_heat=heat, shared_last_heat=last_heat)


def change_factor(tuning: Tuning, done: float) -> float:
    """At this share of a cooling. It falls in steps, since each new price has the whole plan timed again."""
    return float(tuning.steadiness ** (max(math.ceil(8 * (1 - done / tuning.steady_share)), 0) / 8))
