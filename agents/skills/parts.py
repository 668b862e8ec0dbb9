"""The parts of a player's repertoire that a user's skill can take over, and what the player then plans with."""

from collections.abc import Mapping

from agents.skills.measured import Measured
from soccer.abilities import Abilities

RUN = "run"
STRIKE = "strike"
KICK = "kick"
GET_UP = "get-up"

PARTS = {"run": RUN, "walk": RUN, "strike": STRIKE, "kick": KICK, "get-up": GET_UP, "get_up": GET_UP}  # by `replaces`


# The figures that players plan with, by the part that they describe. `Measured` and `Abilities` share these names.
_FIGURES = {
    RUN: ("run_speed",),
    STRIKE: ("shortest_strike", "longest_strike"),
    KICK: (
        "shortest_running_kick",
        "longest_running_kick",
        "running_kick_delay",
        "running_kick_error",
        "running_kick_scatter",
    ),
}


def with_figures(abilities: Abilities, part: str, measured: Measured, only_given: bool = False) -> Abilities:
    """Return the abilities with the measured figures of one part.

    A figure that the network's file does not give takes its default in `Measured`, or with `only_given` stays as it is.
    """
    names = [name for name in _FIGURES.get(part, ()) if name in measured.model_fields_set or not only_given]
    return abilities._replace(**{name: getattr(measured, name) for name in names})


def with_replacements(abilities: Abilities, measured: Mapping[str, Measured]) -> Abilities:
    """Return the abilities with the figures of the skills that replace some parts. A figure that is not given stays."""
    for part, figures in measured.items():
        abilities = with_figures(abilities, part, figures, only_given=True)
    if abilities.agile:  # It has one gait and one kick for everything.
        return abilities._replace(
            walk_speed=min(abilities.walk_speed, abilities.run_speed),
            shortest_kick=abilities.shortest_strike,
            longest_kick=abilities.longest_strike,
        )
    return abilities
