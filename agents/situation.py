"""All that a decision is made from. The shipped decision makers and a user's tactic get the same `Situation`."""

from collections.abc import Mapping
from typing import NamedTuple

from agents.beliefs import Beliefs
from comms.say.message import Pass
from soccer.abilities import Abilities
from soccer.competition import Competition, Field
from soccer.geometry import Point
from strategy.marking import Mark
from strategy.settings import Settings

FRESH_TRACK = 2.0  # s; a robot that was seen more recently than this counts in a duel
OLD_TRACK = 5.0  # s; a robot that was not seen for this long is ignored
LOST = 1.0  # m; a player whose position is more uncertain than this does not know where it is


class Lineup(NamedTuple):
    """Where this player thinks each role should be. Roles count from 0, in the formation's order."""

    formation: str  # its key in team.yaml
    names: tuple[str, ...]  # of the roles
    targets: tuple[Point, ...]  # each role's place, with set plays, marks and the rules applied
    hero_role: int  # the role that the Hero takes
    marks: tuple[Mark, ...] = ()
    cover_role: int | None = None  # the role that stands behind the Hero


class Restrictions(NamedTuple):
    """What the rules demand of this player now."""

    phase_seconds: float = 0.0  # since the play mode last changed
    clearance: float = 0.0  # m that it must keep from the ball
    single_touch: bool = False  # after touching the ball it must leave it to another
    ban_seconds: float = 0.0  # until a goal by it would count
    may_ask_for_pass: bool = False
    barred: bool = False  # it has taken a restart, and nobody else has touched the ball since
    ban_centre: Point | None = None  # no goal counts until we touch the ball `Rules.ban_radius` or more from here


class Situation(NamedTuple):
    """Points are in the team's frame, in metres: our goal is at negative x, and y is to the left."""

    number: int  # this player's shirt number
    time: float  # seconds since it joined; unlike the server's clock, this never steps back
    beliefs: Beliefs
    fallen: bool
    ball: Point  # where the ball will be played next; where it was last known, if it is lost
    hero: int  # the number of the player who goes for the ball; 0 while there is none
    role: int  # this player's role, as an index into the lineup
    lineup: Lineup
    restrictions: Restrictions
    opponent_speed: float  # m/s; how fast the opponents have been seen to move
    announced: Pass | None  # the pass that the Hero has announced, while it is in force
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
