"""Goals, kicks, passes, shots, falls, fouls and restarts, found in a stream of snapshots, live or from a log.

A team is known by the side on which it began, even where a server swaps sides at half-time.
"""

import math
from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from comms.monitor.ball_play import BallPlay, Stroke
from comms.monitor.movement import Balance
from comms.monitor.snapshot import FoulKind, Snapshot
from comms.monitor.touches import Interval, Shirt, scale_of
from soccer.competition import Competition
from soccer.geometry import Point
from soccer.play_modes import Phase, PlayMode, Side

ON_TARGET = "on target"
OWN_GOAL = "own goal"
RESTARTS = {
    Phase.KICK_OFF: "kick_off",
    Phase.KICK_IN: "kick_in",
    Phase.CORNER_KICK: "corner_kick",
    Phase.GOAL_KICK: "goal_kick",
    Phase.FREE_KICK: "free_kick",
    Phase.DIRECT_FREE_KICK: "direct_free_kick",
    Phase.PASS: "pass_mode",
}
SAME_OFFENCE = 0.5  # seconds between two records of one foul, at most
_SHORTEST_INTERVAL = 0.15  # seconds over which the ball's velocity is taken, so that a kick is one change of it
_LONGEST_INTERVAL = 3.5  # seconds; more is a gap in the log, or a clock that was set
_BALL_PLACED_AFTER = 1.2  # seconds into a restart


class Kind(StrEnum):
    GOAL = "goal"
    KICK = "kick"
    PASS = "pass"
    SHOT = "shot"
    FALL = "fall"
    FOUL = "foul"
    RESTART = "restart"


class Event(NamedTuple):
    time: float  # the game's
    kind: Kind
    side: Side  # of a goal, the team that it counts for
    number: int | None = None
    detail: str = ""  # the type of a foul or a restart, a pass's receiver, ON_TARGET or OWN_GOAL
    place: Point | None = None  # in the world frame
    own_goal_by: int | None = None  # a number of the other team


def describe(event: Event, names: Mapping[Side, str]) -> str:
    """A sentence without the time, like `foul, Eleven 4 (charging)`."""
    team, other = (names.get(side) or side.value.title() for side in (event.side, event.side.other))
    if event.detail == OWN_GOAL:
        return f"goal for {team}, an own goal by {other} {event.own_goal_by}"
    detail = f" ({event.detail.replace('_', ' ')})" if event.detail else ""
    return f"{event.kind}, {team} {event.number or ''}".rstrip() + detail


def is_open(mode: PlayMode | None) -> bool:
    """The ball is in play."""
    return mode is not None and mode.phase in (Phase.PLAY_ON, Phase.PASS)


class EventFinder:
    """It needs five snapshots a second or more. A kick is told only once its outcome is known, with its own time."""

    def __init__(self, competition: Competition) -> None:
        self.names: dict[Side, str] = {}
        self.on_left = Side.LEFT  # the team that now defends negative x
        self.seconds = 0.0  # between the last two snapshots; 0 across a gap
        self._scale = scale_of(competition.field)
        self._found: list[Event] = []
        self._ball = BallPlay(competition.field, self._tell_stroke)
        self._balances: dict[Shirt, Balance] = {}
        self._last_records: dict[tuple[FoulKind, Shirt], float] = {}
        self._before: Snapshot | None = None
        self._ball_seen: Snapshot | None = None  # where the ball's next interval starts
        self._mode_began = 0.0

    @property
    def holder(self) -> Shirt | None:
        """Who touched the ball last, since play last stopped."""
        return self._ball.holder

    def add(self, snapshot: Snapshot) -> list[Event]:
        """The events that have become known with this snapshot."""
        before, self._before, game = self._before or snapshot, snapshot, snapshot.game
        self._follow_sides(snapshot)
        self.seconds = game.time - before.game.time
        if not 0 <= self.seconds <= _LONGEST_INTERVAL:
            self.seconds, self._ball_seen = 0.0, None
            self._ball.stop()
        self._follow_ball(snapshot)
        if game.mode and game.mode is not before.game.mode:
            self._enter_mode(game.mode, snapshot)
        self._find_falls(snapshot)
        self._find_fouls(snapshot)
        return self._take_found()

    def finish(self) -> list[Event]:
        """The last kick, whose outcome will never be known."""
        self._ball.stop()
        return self._take_found()

    def _take_found(self) -> list[Event]:
        found, self._found = self._found, []
        return found

    def _team(self, side: Side) -> Side:
        """The team that now plays on `side`."""
        return self.on_left if side is Side.LEFT else self.on_left.other

    def _follow_sides(self, snapshot: Snapshot) -> None:
        """A server may swap sides at half-time. Names, scores and play modes then swap, and shirts do not."""
        names = self.names
        for side, name in zip(Side, (snapshot.team_left, snapshot.team_right), strict=True):
            if name:
                names.setdefault(side, name)
        swapped = snapshot.team_left is not None and snapshot.team_left == names.get(Side.RIGHT) != names[Side.LEFT]
        self.on_left = Side.RIGHT if swapped else Side.LEFT

    def _follow_ball(self, snapshot: Snapshot) -> None:
        before = self._ball_seen or snapshot
        time, mode, seconds = before.game.time, before.game.mode, snapshot.game.time - before.game.time
        if 0 < seconds < _SHORTEST_INTERVAL and snapshot.game.mode is mode:
            return
        self._ball_seen = snapshot
        goal_kick = mode and mode.phase is Phase.GOAL_KICK and time - self._mode_began > _BALL_PLACED_AFTER
        if seconds and (is_open(mode) or is_open(snapshot.game.mode) or goal_kick):
            self._ball.follow(Interval(before, snapshot, seconds), attacking_right=self.on_left)

    def _tell_stroke(self, stroke: Stroke) -> None:
        def tell(kind: Kind, detail: str = "") -> None:
            self._found.append(Event(stroke.time, kind, *stroke.shirt, detail, stroke.place))

        if stroke.kicked:
            tell(Kind.KICK)
        if stroke.on_target is not None:
            tell(Kind.SHOT, ON_TARGET if stroke.on_target else "wide")
        elif stroke.receiver:
            tell(Kind.PASS, f"to {stroke.receiver}")

    def _enter_mode(self, mode: PlayMode, snapshot: Snapshot) -> None:
        time, place, holder = snapshot.game.time, Point(*snapshot.ball[:2]), self._ball.holder
        self._mode_began, side = time, self._team(mode.side) if mode.side else None
        if not is_open(mode):
            self._ball.stop(scoring=side if mode.phase is Phase.GOAL else None)
        if side and mode.phase is Phase.GOAL and holder and holder.side is not side:
            self._found.append(Event(time, Kind.GOAL, side, None, OWN_GOAL, place, holder.number))
        elif side and mode.phase is Phase.GOAL:
            self._found.append(Event(time, Kind.GOAL, side, holder.number if holder else None, "", place))
        elif side and mode.phase in RESTARTS:
            self._found.append(Event(time, Kind.RESTART, side, None, RESTARTS[mode.phase], place))

    def _find_falls(self, snapshot: Snapshot) -> None:
        for robot in snapshot.robots:
            shirt, torso = Shirt(robot.side, robot.number), robot.torso
            if shirt not in self._balances:
                self._balances[shirt] = Balance(torso, self._scale)
            if self._balances[shirt].falls(torso) and self.seconds:
                self._found.append(Event(snapshot.game.time, Kind.FALL, *shirt, "", Point(*torso.position[:2])))

    def _find_fouls(self, snapshot: Snapshot) -> None:
        """The place of a foul is where the robot last was before the referee moved it."""
        time = snapshot.game.time
        for foul in snapshot.fouls:
            shirt = Shirt(self._team(foul.side), foul.number)
            if abs(time - self._last_records.get((foul.kind, shirt), -math.inf)) > SAME_OFFENCE:
                place = self._balances[shirt].place_before if shirt in self._balances else None
                self._found.append(Event(time, Kind.FOUL, *shirt, foul.kind.name.lower(), place))
            self._last_records[foul.kind, shirt] = time
