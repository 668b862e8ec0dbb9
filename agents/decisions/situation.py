"""All that a decision is made from. The shipped decision makers and a user's tactic get the same one."""

from collections.abc import Mapping
from typing import NamedTuple

from agents.beliefs import Beliefs
from agents.decisions.decision import Lineup
from agents.decisions.restarts import Restrictions
from comms.say.message import Pass
from soccer.abilities import Abilities
from soccer.competition import Competition, Field
from soccer.geometry import Point
from strategy.settings import Settings

FRESH_TRACK = 2.0  # seconds since a robot was seen, for it to count in a duel
OLD_TRACK = 5.0  # beyond which it counts for nothing
LOST = 1.0  # metres of uncertainty, beyond which a player does not know where things are


class Situation(NamedTuple):
    """Points are in the team's frame, in metres: our goal is at negative x, and y is to the left."""

    number: int  # this player's shirt
    time: float  # seconds since it joined; unlike the server's clock, this never steps back
    beliefs: Beliefs
    fallen: bool
    ball: Point  # where it will be played next; where it was last known, if it is lost
    hero: int  # the number of the player who goes for the ball; 0 while there is none
    role: int  # this player's, as an index into the lineup
    lineup: Lineup
    restrictions: Restrictions
    opponent_speed: float  # how fast they have been seen to move
    announced: Pass | None
    said: Mapping[int, Mapping[str, float]]  # a tactic's fields, by the number of the team-mate who said them
    abilities: Abilities
    competition: Competition
    settings: Settings

    @property
    def is_hero(self) -> bool:
        return self.hero == self.number

    @property
    def here(self) -> Point:
        return self.beliefs.pose.position

    @property
    def field(self) -> Field:
        return self.competition.field
