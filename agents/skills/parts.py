"""The parts of a player's repertoire that a user's skill can take over, and what the player then plans with."""

from collections.abc import Mapping

from agents.skills.measured import Measured
from soccer.abilities import Abilities

RUN = "run"
STRIKE = "strike"
KICK = "kick"
GET_UP = "get-up"

PARTS = {"run": RUN, "walk": RUN, "strike": STRIKE, "kick": KICK, "get-up": GET_UP, "get_up": GET_UP}  # by `replaces`


def with_replacements(abilities: Abilities, measured: Mapping[str, Measured]) -> Abilities:
    """Return the abilities with the figures of the skills that replace some parts. A figure that is not given stays."""
    figures = {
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
    for part, notes in measured.items():
        given = [name for name in figures.get(part, ()) if name in notes.model_fields_set]
        abilities = abilities._replace(**{name: getattr(notes, name) for name in given})
    if abilities.agile:  # It has one gait and one kick for everything.
        return abilities._replace(
            walk_speed=min(abilities.walk_speed, abilities.run_speed),
            shortest_kick=abilities.shortest_strike,
            longest_kick=abilities.longest_strike,
        )
    return abilities
