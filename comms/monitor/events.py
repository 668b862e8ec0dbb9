"""Goals, kicks, passes, shots, falls, fouls and restarts, found in a stream of snapshots, live or from a log.

A team is known by the side on which it began, even where a server swaps sides at half-time.
"""

import math
from collections.abc import Callable, Mapping
from enum import StrEnum
from typing import NamedTuple

from comms.monitor.ball_play import BallPlay, Ending, Stroke
from comms.monitor.movement import Balance
from comms.monitor.sampling import Sampler
from comms.monitor.silent_calls import silent_calls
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
    """Put an event into words, without its time, like `foul, Eleven 4 (charging)`."""
    team, other = (names.get(side) or side.value.title() for side in (event.side, event.side.other))
    if event.detail == OWN_GOAL:
        return f"goal for {team}, an own goal by {other} {event.own_goal_by}"
    detail = f" ({event.detail.replace('_', ' ')})" if event.detail else ""
    return f"{event.kind}, {team} {event.number or ''}".rstrip() + detail


def is_open(mode: PlayMode | None) -> bool:
    """Tell whether the ball is in play in this mode."""
    return mode is not None and mode.phase in (Phase.PLAY_ON, Phase.PASS)


class EventFinder:
    """Finds the events in five snapshots a second or more. It finds the same ones however many more it gets.

    A kick is told only once its outcome is known, with its own time.
    """

    def __init__(self, competition: Competition, tell_stroke: Callable[[Stroke], None] | None = None) -> None:
        """`tell_stroke` is called for every touch, also for those that are no event."""
        self.names: dict[Side, str] = {}
        self.on_left = Side.LEFT  # the team that now defends negative x
        self.seconds = 0.0  # between the last two snapshots; 0 across a gap
        self._competition = competition
        self._scale = scale_of(competition.field)
        self._tell_stroke = tell_stroke
        self._found: list[Event] = []
        self._sampler = Sampler()
        self._ball = BallPlay(competition.field, self._add_stroke)
        self._balances: dict[Shirt, Balance] = {}
        self._last_records: dict[tuple[FoulKind, Shirt], float] = {}  # when the server last told of each foul
        self._last_snapshot: Snapshot | None = None
        self._last_sample: Snapshot | None = None
        self._mode_began = 0.0

    @property
    def holder(self) -> Shirt | None:
        """Who touched the ball last, since play last stopped."""
        return self._ball.holder

    @property
    def open_stroke(self) -> Stroke | None:
        """The last touch, while its outcome is not known."""
        return self._ball.open_stroke

    def add(self, snapshot: Snapshot) -> list[Event]:
        """Return the events that have become known with this snapshot."""
        self.seconds = _seconds_between(self._last_snapshot or snapshot, snapshot) or 0.0
        self._last_snapshot = snapshot
        self._follow_sides(snapshot)
        if sample := self._sampler.add(snapshot):
            self._examine(sample)
        return self._take_found()

    def finish(self) -> list[Event]:
        """Return what is left at the end: the last moment's events, and a kick whose outcome will never be known."""
        if sample := self._sampler.rest():
            self._examine(sample)
        self._ball.stop(Ending.UNKNOWN)
        return self._take_found()

    def _examine(self, sample: Snapshot) -> None:
        before = self._last_sample or sample
        self._last_sample = sample
        seconds = _seconds_between(before, sample)
        if seconds is None:
            self._ball.stop(Ending.UNKNOWN)
        elif seconds:
            self._follow_ball(Interval(before, sample, seconds))
        if sample.game.mode and sample.game.mode is not before.game.mode:
            self._enter_mode(sample.game.mode, sample)
        self._find_falls(sample, clock_runs=bool(seconds))
        self._find_fouls(sample)
        if seconds:
            for kind, robot in silent_calls(before, sample, self.on_left, self._competition):
                self._add_foul(sample.game.time, kind, Shirt(robot.side, robot.number))

    def _take_found(self) -> list[Event]:
        found, self._found = self._found, []
        return found

    def _team(self, side: Side) -> Side:
        """Return the team that now plays on `side`."""
        return self.on_left if side is Side.LEFT else self.on_left.other

    def _follow_sides(self, snapshot: Snapshot) -> None:
        """Note which team is on the left.

        A server may swap sides at half-time. Names, scores and play modes then swap, and shirts do not.
        """
        names = self.names
        for side, name in zip(Side, (snapshot.team_left, snapshot.team_right), strict=True):
            if name:
                names.setdefault(side, name)
        left_name = snapshot.team_left
        swapped = left_name is not None and left_name == names.get(Side.RIGHT) and left_name != names.get(Side.LEFT)
        self.on_left = Side.RIGHT if swapped else Side.LEFT

    def _follow_ball(self, interval: Interval) -> None:
        """Follow the ball in open play, and in a goal kick, which lasts until the ball has left the area."""
        game = interval.before.game
        placed = game.time - self._mode_began > _BALL_PLACED_AFTER
        goal_kick = game.mode is not None and game.mode.phase is Phase.GOAL_KICK and placed
        if is_open(game.mode) or is_open(interval.after.game.mode) or goal_kick:
            self._ball.follow(interval, attacking_right=self.on_left)

    def _add_stroke(self, stroke: Stroke) -> None:
        def tell(kind: Kind, detail: str = "") -> None:
            self._found.append(Event(stroke.time, kind, *stroke.shirt, detail, stroke.place))

        if self._tell_stroke:
            self._tell_stroke(stroke)
        if stroke.kicked:
            tell(Kind.KICK)
        if stroke.on_target is not None:
            tell(Kind.SHOT, ON_TARGET if stroke.on_target else "wide")
        elif stroke.receiver:
            tell(Kind.PASS, f"to {stroke.receiver}")

    def _enter_mode(self, mode: PlayMode, snapshot: Snapshot) -> None:
        """Stop following the ball unless play is open, and add the goal or the restart that `mode` stands for."""
        time = self._mode_began = snapshot.game.time
        place = Point(*snapshot.ball[:2])
        holder = self._ball.holder
        side = self._team(mode.side) if mode.side else None
        if mode.phase is Phase.GOAL:
            self._ball.stop(Ending.GOAL, scoring=side)
        elif not is_open(mode):
            self._ball.stop(Ending.STOPPAGE)
        if side and mode.phase is Phase.GOAL and holder and holder.side is not side:
            self._found.append(Event(time, Kind.GOAL, side, None, OWN_GOAL, place, holder.number))
        elif side and mode.phase is Phase.GOAL:
            self._found.append(Event(time, Kind.GOAL, side, holder.number if holder else None, "", place))
        elif side and mode.phase in RESTARTS:
            self._found.append(Event(time, Kind.RESTART, side, None, RESTARTS[mode.phase], place))

    def _find_falls(self, snapshot: Snapshot, clock_runs: bool) -> None:
        for robot in snapshot.robots:
            shirt, torso = Shirt(robot.side, robot.number), robot.torso
            if shirt not in self._balances:
                self._balances[shirt] = Balance(torso, self._scale)
            if self._balances[shirt].falls(torso) and clock_runs:
                self._found.append(Event(snapshot.game.time, Kind.FALL, *shirt, "", Point(*torso.position[:2])))

    def _find_fouls(self, snapshot: Snapshot) -> None:
        for foul in snapshot.fouls:
            self._add_foul(snapshot.game.time, foul.kind, Shirt(self._team(foul.side), foul.number))

    def _add_foul(self, time: float, kind: FoulKind, shirt: Shirt) -> None:
        """Record a foul, unless it continues the last one. Its place is where the robot was before it was moved."""
        if abs(time - self._last_records.get((kind, shirt), -math.inf)) > SAME_OFFENCE:
            place = self._balances[shirt].place_before if shirt in self._balances else None
            self._found.append(Event(time, Kind.FOUL, *shirt, kind.name.lower(), place))
        self._last_records[kind, shirt] = time


def _seconds_between(before: Snapshot, after: Snapshot) -> float | None:
    """Return the time that has passed on the game's clock, or None across a gap or a clock that was set."""
    seconds = after.game.time - before.game.time
    return seconds if 0 <= seconds <= _LONGEST_INTERVAL else None
