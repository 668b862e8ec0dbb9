"""Goes through a match frame by frame. It keeps events and sums, never frames."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from basics.progress import progress
from comms.monitor.events import EventFinder, Kind, is_open
from comms.monitor.log_file import MonitorLog
from comms.monitor.movement import Odometer
from comms.monitor.snapshot import Snapshot
from comms.monitor.touches import Shirt, scale_of
from lab.analysis import threat
from lab.analysis.report import HeatMap, PlayerRecord, Report
from soccer.competition import Competition
from soccer.play_modes import Side
from team.recording.chunks import SUFFIX
from team.recording.reader import Recording, is_recording
from team.recording.truth import recorded_truth

_COURSE_POINTS = 1200


def analyse_file(path: Path) -> Report:
    """Of a monitor log, a recording, or a folder, which stands for its newest recording or else its one log."""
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
    """Of a monitor log. Unless `quiet`, it shows its progress."""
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
    shown = 0
    with progress("Reading, MB", math.ceil(log.path.stat().st_size / 2**20) if log.path.is_file() else 0) as advance:
        for snapshot in log:
            yield snapshot
            if log.bytes_read >> 20 > shown:
                advance((log.bytes_read >> 20) - shown)
                shown = log.bytes_read >> 20


class Analyser:
    def __init__(self, log: str, competition: Competition) -> None:
        self._finder = EventFinder(competition)
        self._report = Report(log, competition.field, HeatMap(competition.field), self._finder.names)
        self._odometers: dict[Shirt, Odometer] = {}
        self._before: Snapshot | None = None
        self._course_step = 0.5  # seconds

    @property
    def on_left(self) -> Side:
        """The team that now defends negative x."""
        return self._finder.on_left

    def add(self, snapshot: Snapshot) -> None:
        before, self._before = self._before, snapshot
        report, game, finder, holder = self._report, snapshot.game, self._finder, self._finder.holder
        report.events += finder.add(snapshot)
        if before is None:
            report.start = game.time
        report.end = max(report.end, game.time)
        left, right = game.score_left, game.score_right
        report.score = (left, right) if finder.on_left is Side.LEFT else (right, left)
        self._follow_robots(snapshot, finder.seconds)
        if before and finder.seconds:
            self._follow_course(before)
            if is_open(before.game.mode):
                self._count_open_play(before, holder, finder.seconds)

    def finish(self) -> Report:
        report = self._report
        report.events += self._finder.finish()
        report.events.sort(key=lambda event: event.time)
        report.warnings = _doubts(report)
        return report

    def _count_open_play(self, snapshot: Snapshot, holder: Shirt | None, seconds: float) -> None:
        report, on_left = self._report, self._finder.on_left
        x, y = (on_left.sign * value for value in snapshot.ball[:2])
        report.ball_heat.add(x, y, seconds)
        report.attacking[Side.LEFT if x > 0 else Side.RIGHT] += seconds
        if holder:
            report.players[holder].possession += seconds
        for team in Side:
            position = threat.position_of(snapshot, team, team is on_left, report.pitch)
            report.threat[team] += threat.goal_chance(position) * seconds / threat.HORIZON

    def _follow_course(self, snapshot: Snapshot) -> None:
        report, time = self._report, snapshot.game.time
        if not report.ball_course or time >= report.ball_course[-1][0] + self._course_step:
            report.ball_course.append((time, self._finder.on_left.sign * snapshot.ball[0]))
        if len(report.ball_course) > _COURSE_POINTS:
            report.ball_course, self._course_step = report.ball_course[::2], 2 * self._course_step

    def _follow_robots(self, snapshot: Snapshot, seconds: float) -> None:
        report, sign = self._report, self._finder.on_left.sign
        for robot in snapshot.robots:
            shirt, torso = Shirt(robot.side, robot.number), robot.torso
            if shirt not in self._odometers:
                self._odometers[shirt] = Odometer(torso, scale_of(report.pitch))
                report.players[shirt] = PlayerRecord(HeatMap(report.pitch))
            record = report.players[shirt]
            record.distance += self._odometers[shirt].run(torso, seconds)
            record.heat.add(sign * torso.position[0], sign * torso.position[1], seconds)


def _doubts(report: Report) -> list[str]:
    """Warnings about what the frames show."""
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
