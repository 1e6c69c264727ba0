"""Every number by which the default search is tuned. One setting serves all shops."""

from __future__ import annotations

from typing import NamedTuple


class Tuning(NamedTuple):
    """Fields named for a move are the chance of choosing it, once the moves listed before it were not chosen."""

    # The mix of moves.
    reinserting: float = 0.3
    """The share of the effort that goes into taking lots out and putting them back."""
    helping: float = 0.45
    """A move aimed at a costly lot, rather than at any run."""
    cutting: float = 0.15
    """A run that is to move sends only some of its sub-lots."""
    mending: float = 0.5
    """A move that harms a lot is followed by one that helps it, and both are judged as one."""
    # Moves of any run.
    regrouping: float = 0.5
    """A run that has only some of its lot's sub-lots joins the next one, or trades sub-lots with it."""
    resplitting: float = 0.15
    joining: float = 0.2
    """It goes next to a run with the same fixture."""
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
    # Putting lots back.
    more_lots: float = 0.5
    """One more lot is taken out."""
    in_turn: float = 0.7
    """It goes back after those taken out before it."""
    trials: float = 6.0
    haste: float = 0.3
    """The most that an earlier end of a step is worth, as a share of the lot's cost of tardiness."""
    haste_range: float = 0.01
    harm: float = 1.5
    """The weight of pushing other runs beyond their slack."""
    blinking: float = 0.05
    """A gap is overlooked."""
    # Episodes. Temperatures are shares of a lot's mean avoidable cost.
    first_heat: float = 0.5
    heat: float = 0.2
    last_heat: float = 0.03
    heat_spread: float = 2.0
    """Each episode's start is hotter or colder by up to this factor."""
    episodes: float = 1.0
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
    focus: float = 250.0
    """In a larger shop, an episode that starts from a member works on about so many runs."""
    window: float = 300.0
    """The runs in a window."""
    margin: float = 0.5
    """Its horizon lies this many windows further on."""
    windowing: float = 0.7
    """A large shop's next stretch of moves keeps to a window."""
    dispatching: float = 0.15
    """The share of the effort that goes into first plans."""
    restarting: float = 0.4
    """The share of that which goes into those of the later members."""
    cooling_size: float = 100.0
    """An episode with less effort than this times its number of runs squared starts colder."""


def refined(tuning: Tuning) -> Tuning:
    """For an episode that interleaves sub-lots finely. It is cold, since heat would cut the runs to shreds."""
    return tuning._replace(cutting=0.55, reinserting=0.05, heat=tuning.heat / 2.5, last_heat=tuning.last_heat / 6)
