"""Goes through a match frame by frame. It keeps events and sums, never frames."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from basics.progress import progress
from comms.monitor.events import Event, EventFinder, Kind, is_open
from comms.monitor.log_file import MonitorLog
from comms.monitor.movement import Odometer
from comms.monitor.snapshot import Snapshot
from comms.monitor.touches import Shirt, scale_of
from lab.analysis import threat
from lab.analysis.report import HeatMap, Report, whole_match
from soccer.competition import Competition
from soccer.play_modes import Side
from team.recording.chunks import SUFFIX
from team.recording.reader import Recording, is_recording
from team.recording.truth import recorded_truth

_MOST_COURSE_POINTS = 1200
_MOST_HALVES = 20  # any later ones count as one, so that a log cannot fill the memory with heat maps
_MEGABYTE = 2**20


def analyse_file(path: Path) -> Report:
    """Analyse a monitor log or a recording. A folder stands for its newest recording, or else for its one log."""
    if path.is_dir() and not any(path.glob(f"*{SUFFIX}")) and len(logs := list(path.glob("*.log*"))) == 1:
        return analyse_log(logs[0])
    if not (path.is_dir() or path.is_file()) or not is_recording(path):  # a pipe can be read only once
        return analyse_log(path)
    recording = Recording(path)
    report = analyse(recorded_truth(recording), str(recording.path), recording.competition)
    if recording.cut_off:
        report.warnings.append("It is cut off, and was read as far as it goes.")
    if recording.version == 1:
        report.warnings.append("A recording of version 1 holds no fouls, so none are counted.")
    return report


def analyse_log(path: Path, quiet: bool = False) -> Report:
    """Analyse a monitor log, and show the progress unless `quiet`."""
    log = MonitorLog(path)
    snapshots = iter(log) if quiet else _with_progress(log)
    first = next(snapshots)  # after which the log knows its competition
    report = analyse(chain([first], snapshots), str(path), log.competition)
    report.warnings += log.warnings
    return report


def analyse(snapshots: Iterable[Snapshot], title: str, competition: Competition) -> Report:
    analyser = Analyser(title, competition)
    for snapshot in snapshots:
        analyser.add(snapshot)
    return analyser.finish()


def _with_progress(log: MonitorLog) -> Iterator[Snapshot]:
    size = math.ceil(log.path.stat().st_size / _MEGABYTE) if log.path.is_file() else 0
    shown = 0
    with progress("Reading, MB", size) as advance:
        for snapshot in log:
            yield snapshot
            if (read := log.bytes_read // _MEGABYTE) > shown:
                advance(read - shown)
                shown = read


class Analyser:
    """Analyses a match from its snapshots. It keeps one report for each half, and adds them up at the end."""

    def __init__(self, log: str, competition: Competition) -> None:
        self._log = log
        self._field = competition.field
        self._finder = EventFinder(competition)
        self._halves = [self._empty_report(start=0.0)]
        self._events: list[Event] = []
        self._score = (0, 0)  # of the whole match, by the sides on which the teams began
        self._odometers: dict[Shirt, Odometer] = {}
        self._before: Snapshot | None = None
        self._ball_course: list[tuple[float, float]] = []
        self._course_step = 0.5  # s between two points of the ball's course

    @property
    def on_left(self) -> Side:
        """The team that now defends negative x."""
        return self._finder.on_left

    def add(self, snapshot: Snapshot) -> None:
        before = self._before
        self._before = snapshot
        finder = self._finder
        holder = finder.holder  # who had the ball up to this frame
        self._events += finder.add(snapshot)
        half = self._half_of(snapshot, before)
        half.end = max(half.end, snapshot.game.time)
        self._count_goals(snapshot, half)
        self._follow_robots(snapshot, finder.seconds, half)
        if before and finder.seconds:
            self._follow_ball(before)
            if is_open(before.game.mode):
                self._count_open_play(before, holder, finder.seconds, half)

    def finish(self) -> Report:
        """Return the report of the whole match, which holds those of its halves."""
        self._events = sorted(self._events + self._finder.finish(), key=lambda event: event.time)
        for half in self._halves:
            half.events = []
        for event in self._events:
            begun = [half for half in self._halves if half.start <= event.time] or self._halves[:1]
            begun[-1].events.append(event)
        report = whole_match(self._halves)
        report.ball_course = self._ball_course
        report.warnings = _doubts(report)
        return report

    def _empty_report(self, start: float) -> Report:
        return Report(self._log, self._field, HeatMap(self._field), self._finder.names, start=start, end=start)

    def _half_of(self, snapshot: Snapshot, before: Snapshot | None) -> Report:
        """Return the report of the half that `snapshot` belongs to, and begin one if it is new."""
        half = self._halves[-1]
        if before is None:
            half.start = half.end = snapshot.game.time
        elif snapshot.half > before.half and half.end > half.start and len(self._halves) < _MOST_HALVES:
            half = self._empty_report(start=snapshot.game.time - self._finder.seconds)
            self._halves.append(half)
        if half.end == half.start:  # its clock has not run yet
            half.number = snapshot.half
        return half

    def _count_goals(self, snapshot: Snapshot, half: Report) -> None:
        left, right = snapshot.game.score_left, snapshot.game.score_right
        before = self._score
        self._score = (left, right) if self.on_left is Side.LEFT else (right, left)
        half.score = half.score[0] + self._score[0] - before[0], half.score[1] + self._score[1] - before[1]

    def _count_open_play(self, snapshot: Snapshot, holder: Shirt | None, seconds: float, half: Report) -> None:
        x, y = (self.on_left.sign * value for value in snapshot.ball[:2])
        half.ball_heat.add(x, y, seconds)
        half.attacking[Side.LEFT if x > 0 else Side.RIGHT] += seconds
        if holder:
            half.record_of(holder).possession += seconds
        for team in Side:
            position = threat.position_of(snapshot, team, team is self.on_left, self._field)
            half.threat[team] += threat.goal_chance(position) * seconds / threat.HORIZON

    def _follow_ball(self, snapshot: Snapshot) -> None:
        """Note the ball's x for the timeline. The longer the match, the fewer points are kept of each minute."""
        course = self._ball_course
        time = snapshot.game.time
        if not course or time >= course[-1][0] + self._course_step:
            course.append((time, self.on_left.sign * snapshot.ball[0]))
        if len(course) > _MOST_COURSE_POINTS:
            self._ball_course = course[::2]
            self._course_step *= 2

    def _follow_robots(self, snapshot: Snapshot, seconds: float, half: Report) -> None:
        sign = self.on_left.sign
        for robot in snapshot.robots:
            shirt = Shirt(robot.side, robot.number)
            torso = robot.torso
            if shirt not in self._odometers:
                self._odometers[shirt] = Odometer(torso, scale_of(self._field))
            record = half.record_of(shirt)
            record.distance += self._odometers[shirt].run(torso, seconds)
            record.heat.add(sign * torso.position[0], sign * torso.position[1], seconds)


def _doubts(report: Report) -> list[str]:
    """Return warnings about what the frames show."""
    doubts = []
    goals = Counter(event.side for event in report.events if event.kind is Kind.GOAL)
    if (seen := (goals[Side.LEFT], goals[Side.RIGHT])) != report.score:
        doubts.append(
            "The score is {}:{}, but the goals that it shows make {}:{}.".format(*report.score, *seen)
            + " It may begin late or have a gap, or a trainer set the score."
        )
    unknown = Counter(event.detail for event in report.events if event.detail.startswith("unknown_"))
    for name, count in sorted(unknown.items()):
        kind = name.removeprefix("unknown_")
        doubts.append(f"It has {count} foul(s) of kind {kind}, which Eleven does not know. They count as {name}.")
    return doubts
