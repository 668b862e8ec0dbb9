"""One robot of any team, measured from outside through the monitor port, in the same way on every server."""

import math
import statistics
from collections.abc import Callable
from typing import NamedTuple

from basics.errors import UserError
from comms.monitor.snapshot import RobotSnapshot, Snapshot
from comms.simspark import trainer
from lab.matches.monitor_client import MonitorClient
from soccer.field import BALL_RADIUS
from soccer.play_modes import PlayMode

_WALK_WINDOW = 5.0  # s
_KICK_SPEED = 1.5  # m/s; a slower ball was only nudged
_KICK_TRAVEL_TIME = 6.0  # s
_LYING_HEIGHT = 0.12  # m, of the torso
_UPRIGHT_HEIGHT = 0.28  # m
_SUMMARIES: dict[str, Callable[[list[float]], float]] = {"walk_m_per_s": max, "kick_m": statistics.fmean}


class Counts(NamedTuple):
    walks: int
    kicks: int
    falls: int


class PeerTrials:
    def __init__(self, monitor: MonitorClient, robot: RobotSnapshot) -> None:
        self._monitor = monitor
        self._side = robot.side
        self._number = robot.number

    def measure(self, counts: Counts, advance: Callable[[], None]) -> dict[str, float]:
        samples: dict[str, list[float]] = {}
        for trial, count in zip((self._walk, self._kick, self._fall), counts, strict=True):
            for index in range(count):
                for name, value in trial(index).items():
                    samples.setdefault(name, []).append(value)
                advance()
        figures = {f"{name}_samples": float(len(values)) for name, values in samples.items()}
        figures |= {name: _SUMMARIES.get(name, statistics.median)(values) for name, values in samples.items()}
        if len(kicks := samples.get("kick_m", [])) > 1:
            figures["kick_median_m"] = statistics.median(kicks)
            figures["kick_m_standard_error"] = statistics.stdev(kicks) / math.sqrt(len(kicks))
        return figures

    def _walk(self, index: int) -> dict[str, float]:
        """Measure the head's best speed over 5 s, on the way to a far ball."""
        self._set_up(robot_x=-13.0, ball_x=12.0)
        path = [(each.game.time, self._robot(each).head.position[:2]) for each in self._monitor.watch(25.0)]
        speeds = [
            math.dist(start, end) / (then - now)
            for now, start in path
            for then, end in path
            if abs(then - now - _WALK_WINDOW) < 0.03
        ]
        return {"walk_m_per_s": max(speeds)} if speeds else {}

    def _kick(self, index: int) -> dict[str, float]:
        """Measure how far the ball goes in 6 s, or until the robot has caught up with it."""
        before = self._set_up(robot_x=-8.0, ball_x=-6.5)
        for snapshot in self._monitor.watch(30.0):
            if math.dist(snapshot.ball, before.ball) > _KICK_SPEED * (snapshot.game.time - before.game.time) > 0:
                break
            before = snapshot
        else:
            return {}
        for snapshot in self._monitor.watch(_KICK_TRAVEL_TIME):
            caught_up = math.dist(self._robot(snapshot).torso.position[:2], snapshot.ball[:2]) < 0.3
            if caught_up and snapshot.game.time > before.game.time + 2:
                break
        return {"kick_m": math.dist(snapshot.ball[:2], before.ball[:2])}

    def _fall(self, index: int) -> dict[str, float]:
        """Drop the robot, since a trainer cannot tip it. Measure the time from lying flat to having its torso up."""
        self._set_up(robot_x=-12.0, ball_x=8.0)
        *_, snapshot = self._monitor.watch(2.0 + 0.04 * index)
        x, y, _ = self._robot(snapshot).torso.position
        self._monitor.send(trainer.place_robot(self._side, self._number, (x, y, 2.0 + 0.1 * (index % 10))))
        down: tuple[str, float] | None = None
        for snapshot in self._monitor.watch(12.0):
            torso = self._robot(snapshot).torso
            if down is None and torso.position[2] < _LYING_HEIGHT and abs(torso.forward[2]) > 0.8:
                down = ("get_up_back_s" if torso.forward[2] > 0 else "get_up_front_s"), snapshot.game.time
            elif down and torso.position[2] > _UPRIGHT_HEIGHT and torso.up[2] > 0.9:
                return dict.fromkeys(("get_up_s", down[0]), snapshot.game.time - down[1])
        return {}

    def _set_up(self, robot_x: float, ball_x: float) -> Snapshot:
        """Stand the robot facing the ball and the goal that it attacks, with the clock far from half-time."""
        sign = self._side.sign
        monitor = self._monitor
        monitor.send(trainer.set_time(200.0), trainer.set_play_mode(PlayMode.PLAY_ON))
        monitor.until(lambda each: each.game.time >= 200, "the trainer to be obeyed")
        monitor.send(
            trainer.set_time(0.0),
            trainer.place_ball((sign * ball_x, 0.0, BALL_RADIUS)),
            trainer.place_robot(self._side, self._number, (sign * robot_x, 0.0, 0.38), 0.0 if sign > 0 else math.pi),
        )
        return monitor.until(lambda each: 0.2 < each.game.time < 200, "the trainer to be obeyed")

    def _robot(self, snapshot: Snapshot) -> RobotSnapshot:
        if robot := snapshot.robot(self._side, self._number):
            return robot
        raise UserError("The robot that was being measured has left the server.")
