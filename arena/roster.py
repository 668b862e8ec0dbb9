"""Keeps the list of robots on the field, and decides which of them may join which team."""

import re
from dataclasses import dataclass, field

from arena.referee.game import Footballer
from basics.errors import UserError, printable
from comms.simspark.percept import Identity
from soccer.field import HALF_LENGTH, HALF_WIDTH, TEAM_SIZE
from soccer.geometry import Point, Pose
from soccer.nao import quota_violation
from soccer.play_modes import Side

_TEAM_NAME = re.compile(r"[\x21-\x27\x2a-\x7e]{1,64}")  # printable ASCII without space and parentheses
_PARKING_ROWS = 17  # new robots are lined up in two columns of this many, near their own goal line


class Refused(UserError):
    """A robot may not join as it asks to. The message says why."""


@dataclass(slots=True)
class Robot:
    robot_type: int
    player: Footballer | None = None  # None until it has joined a team
    age: int = 0  # the number of percepts that it has had
    identity: Identity | None = None  # its number and side, until its next percept tells it
    beam: Pose | None = None  # this request and the next wait for the next step
    wants_pass: bool = False


@dataclass(slots=True)
class Roster:
    robots: dict[int, Robot] = field(default_factory=dict)  # by slot
    players: dict[int, Footballer] = field(default_factory=dict)  # by slot, for the robots that have joined a team
    # The first two names keep their sides for the whole match.
    team_names: dict[Side, str] = field(default_factory=dict)
    # How many robots each side has parked.
    arrivals: dict[Side, int] = field(default_factory=lambda: dict.fromkeys(Side, 0))

    def enrol(self, slot: int, team_name: str, number: int) -> Footballer:
        """Join a robot to a team, and give it a side, a number and a place to park. Raises `Refused`.

        The number 0 asks for the lowest free one.
        """
        robot = self.robots[slot]
        if robot.player:
            raise Refused(f"{self.name(slot)} has already joined.")
        side = self._side(team_name)
        mates = {player.number: self.robots[each] for each, player in self.players.items() if player.side is side}
        free = [each for each in range(1, TEAM_SIZE + 1) if each not in mates]
        if not free:
            raise Refused(f"{team_name} already has {TEAM_SIZE} players.")
        if number and number not in free:
            raise Refused(f"{team_name} cannot have number {number}. Free: {', '.join(map(str, free))}.")
        if problem := quota_violation(each.robot_type for each in (*mates.values(), robot)):
            raise Refused(f"{team_name} would have {problem}.")
        self.team_names[side] = team_name
        robot.player = self.players[slot] = Footballer(side, number or free[0], self._park(side))
        robot.identity = Identity(robot.player.number, side)
        return robot.player

    def find(self, side: Side, number: int) -> int | None:
        """Return the slot of the player with this side and shirt number, or None."""
        return next((slot for slot, each in self.players.items() if each.side is side and each.number == number), None)

    def name(self, slot: int) -> str:
        """Return what to call a robot in messages."""
        player = self.players.get(slot)
        return f"{self.team_names[player.side]} {player.number}" if player else "a robot with no team"

    def _side(self, team_name: str) -> Side:
        if not _TEAM_NAME.fullmatch(team_name):
            raise Refused(f"A team name is 1 to 64 ASCII characters with no space, not '{printable(team_name, 70)}'.")
        for side in Side:
            if self.team_names.get(side, team_name) == team_name:
                return side
        raise Refused(f"{team_name} would be a third team, after {' and '.join(self.team_names.values())}.")

    def _park(self, side: Side) -> Point:
        column, row = divmod(self.arrivals[side] % (2 * _PARKING_ROWS), _PARKING_ROWS)
        self.arrivals[side] += 1
        return Point(-side.sign * (HALF_LENGTH - 0.8 * (1 + column)), HALF_WIDTH - 0.8 - 1.2 * row)
