"""Goes through a match frame by frame. It keeps events and sums, never frames."""

import math
from pathlib import Path

from basics.progress import progress
from comms.monitor.log_file import MonitorLog
from comms.monitor.snapshot import FoulKind, Snapshot
from lab.analysis.ball_play import BallPlay
from lab.analysis.movement import Movement
from lab.analysis.report import OWN_GOAL, Event, Kind, PlayerRecord, Report, Shirt
from lab.analysis.touches import Interval
from soccer.play_modes import Phase, PlayMode, Side

SAME_OFFENCE = 0.5  # seconds between two records of one foul, at most
_LONGEST_INTERVAL = 3.5  # seconds; more is a gap in the log, or a clock that was set
_BALL_PLACED_AFTER = 1.2  # seconds into a restart
_COURSE_POINTS = 1200
_OPEN_PLAY = (Phase.PLAY_ON, Phase.PASS)
RESTARTS = {
    Phase.KICK_OFF: "kick_off",
    Phase.KICK_IN: "kick_in",
    Phase.CORNER_KICK: "corner_kick",
    Phase.GOAL_KICK: "goal_kick",
    Phase.FREE_KICK: "free_kick",
    Phase.DIRECT_FREE_KICK: "direct_free_kick",
    Phase.PASS: "pass_mode",
}


def analyse_log(path: Path) -> Report:
    log, analyser, shown = MonitorLog(path), Analyser(str(path)), 0
    with progress("Reading, MB", math.ceil(path.stat().st_size / 2**20) if path.is_file() else 0) as advance:
        for snapshot in log:
            analyser.add(snapshot)
            if log.bytes_read >> 20 > shown:
                advance((log.bytes_read >> 20) - shown)
                shown = log.bytes_read >> 20
    report = analyser.finish()
    report.warnings += log.warnings
    return report


class Analyser:
    def __init__(self, log: str) -> None:
        self._report = Report(log)
        self._ball = BallPlay(self._report.events)
        self._movements: dict[Shirt, Movement] = {}
        self._last_records: dict[tuple[FoulKind, Shirt], float] = {}
        self._before: Snapshot | None = None
        self._mode_began = 0.0
        self._course_step = 0.5  # seconds
        self._on_left = Side.LEFT  # the team that now defends negative x

    def add(self, snapshot: Snapshot) -> None:
        before, self._before = self._before, snapshot
        report, game = self._report, snapshot.game
        if before is None:
            report.start = game.time
        report.end = max(report.end, game.time)
        self._follow_sides(snapshot)
        seconds = game.time - before.game.time if before else 0.0
        if not 0 <= seconds <= _LONGEST_INTERVAL:
            seconds = 0.0
            self._ball.stop()
        if before and seconds:
            self._follow_ball(Interval(before, snapshot, seconds))
        if before and game.mode and game.mode is not before.game.mode:
            self._enter_mode(game.mode, game.time)
        self._follow_robots(snapshot, seconds)
        self._count_fouls(snapshot)

    def finish(self) -> Report:
        self._ball.stop()
        self._report.events.sort(key=lambda event: event.time)
        return self._report

    def _team(self, side: Side) -> Side:
        """The team that now plays on `side`."""
        return self._on_left if side is Side.LEFT else self._on_left.other

    def _follow_sides(self, snapshot: Snapshot) -> None:
        """A server may swap sides at half-time. Names, scores and play modes then swap, and shirts do not."""
        names, game = self._report.names, snapshot.game
        for side, name in zip(Side, (snapshot.team_left, snapshot.team_right), strict=True):
            if name:
                names.setdefault(side, name)
        swapped = snapshot.team_left is not None and snapshot.team_left == names.get(Side.RIGHT) != names[Side.LEFT]
        self._on_left = Side.RIGHT if swapped else Side.LEFT
        self._report.score = (game.score_right, game.score_left) if swapped else (game.score_left, game.score_right)

    def _follow_ball(self, interval: Interval) -> None:
        report, (time, mode, _, _) = self._report, interval.before.game
        was_open, is_open = _is_open(mode), _is_open(interval.after.game.mode)
        goal_kick = mode and mode.phase is Phase.GOAL_KICK and time - self._mode_began > _BALL_PLACED_AFTER
        if was_open and (holder := self._ball.holder):
            report.players.setdefault(holder, PlayerRecord()).possession += interval.seconds
        if was_open or is_open or goal_kick:
            self._ball.follow(interval, attacking_right=self._on_left)
        x, y = (self._on_left.sign * value for value in interval.start)
        if was_open:
            report.ball_heat.add(x, y, interval.seconds)
        if not report.ball_course or time >= report.ball_course[-1][0] + self._course_step:
            report.ball_course.append((time, x))
        if len(report.ball_course) > _COURSE_POINTS:
            report.ball_course, self._course_step = report.ball_course[::2], 2 * self._course_step

    def _enter_mode(self, mode: PlayMode, time: float) -> None:
        self._mode_began, holder = time, self._ball.holder
        side = self._team(mode.side) if mode.side else None
        if not _is_open(mode):
            self._ball.stop(scoring=side if mode.phase is Phase.GOAL else None)
        if side and mode.phase is Phase.GOAL:
            scorer = holder.number if holder and holder.side is side else None
            self._report.events.append(Event(time, Kind.GOAL, side, scorer, OWN_GOAL if holder and not scorer else ""))
        elif side and mode.phase in RESTARTS:
            self._report.events.append(Event(time, Kind.RESTART, side, detail=RESTARTS[mode.phase]))

    def _follow_robots(self, snapshot: Snapshot, seconds: float) -> None:
        sign = self._on_left.sign
        for robot in snapshot.robots:
            shirt, torso = Shirt(robot.side, robot.number), robot.torso
            if shirt not in self._movements:
                self._movements[shirt] = Movement(torso)
                self._report.players.setdefault(shirt, PlayerRecord())
            movement, record = self._movements[shirt], self._report.players[shirt]
            record.distance += movement.run(torso, seconds)
            if movement.falls(torso) and seconds:
                self._report.events.append(Event(snapshot.game.time, Kind.FALL, *shirt))
            record.heat.add(sign * torso.position[0], sign * torso.position[1], seconds)

    def _count_fouls(self, snapshot: Snapshot) -> None:
        time = snapshot.game.time
        for foul in snapshot.fouls:
            shirt = Shirt(self._team(foul.side), foul.number)
            if abs(time - self._last_records.get((foul.kind, shirt), -math.inf)) > SAME_OFFENCE:
                self._report.events.append(Event(time, Kind.FOUL, *shirt, foul.kind.name.lower()))
            self._last_records[foul.kind, shirt] = time


def _is_open(mode: PlayMode | None) -> bool:
    return mode is not None and mode.phase in _OPEN_PLAY
