"""From a monitor's snapshots to `Scene`s, which are small enough to send and to store, and back again."""

import math
from functools import partial
from typing import Any

import numpy as np

from comms.monitor.sampling import SAMPLE_SECONDS, period_of
from comms.monitor.snapshot import Foul, FoulKind, PartPose, RobotSnapshot, Snapshot, Triple
from comms.monitor.touches import scale_of
from comms.percept import GameState
from soccer.competition import Competition
from soccer.figure import Figure, figures
from soccer.play_modes import PlayMode, Side
from team.observation.kinds import Scene
from team.observation.plain import rounded
from team.observation.stance import part_poses, seen_stance, torso_pose

SCENE_SECONDS = SAMPLE_SECONDS / 3

_NEAR_BALL = 1.0  # metres from a NAO's torso, within which its limbs are kept exactly


class SceneMaker:
    """Makes a scene of every few snapshots, and loses no foul of those between.

    The same events must be found in the scenes as in the snapshots. So each moment that `comms.monitor.sampling` looks
    at becomes a scene. A stance is too coarse to tell which of two robots touched the ball, so those scenes also have
    `limbs`: for each robot of a duel, its index and the x, y and z of all its parts, in millimetres from its torso.
    """

    def __init__(self, competition: Competition, seconds: float = SCENE_SECONDS) -> None:
        """`seconds` is the time between two scenes. It must divide `SAMPLE_SECONDS`."""
        self._figures = figures(competition)
        self._near_ball = _NEAR_BALL * scale_of(competition.field)
        self._seconds = seconds
        self._fouls: list[Foul] = []
        self._last: tuple[float, Snapshot] | None = None  # the last snapshot, with its time
        self._last_scene: Scene | None = None
        self._left_over = False  # the last snapshot became no scene
        self._sampled_ball: Triple | None = None  # where the ball was at the last sample

    def add(self, time: float, seen: Snapshot) -> Scene | None:
        """Return the scene that is due with this snapshot, if one is. `time` is the team's."""
        clock_runs = self._last is not None and seen.game.time != self._last[1].game.time
        self._last = time, seen
        self._fouls += seen.fouls
        if (scene := self._last_scene) is None:
            due = True
        elif clock_runs:
            due = period_of(seen.game.time, self._seconds) != period_of(scene.game_time, self._seconds)
        else:
            due = time >= scene.time + 0.9 * self._seconds
        self._left_over = not due
        return self._scene(time, seen) if due else None

    def rest(self) -> Scene | None:
        """Return a scene of the last snapshot, unless it has become one already."""
        left_over, self._left_over = self._left_over, False
        return self._scene(*self._last) if left_over and self._last else None

    def _scene(self, time: float, seen: Snapshot) -> Scene:
        game = seen.game
        fouls, self._fouls = self._fouls, []
        is_sample = self._last_scene is None or period_of(game.time) != period_of(self._last_scene.game_time)
        self._last_scene = Scene(
            time=round(time, 2),
            game_time=round(game.time, 2),
            mode=game.mode.value if game.mode else None,
            teams=(seen.team_left, seen.team_right),
            score=(game.score_left, game.score_right),
            ball=[round(float(axis), 4) for axis in seen.ball],  # as exact as a monitor log
            robots=list(map(_row, seen.robots)),
            bodies=list(map(self._body, seen.robots)),
            fouls=[(foul.serial, foul.kind.value, foul.side.value, foul.number) for foul in fouls],
            half=seen.half,
            limbs=self._limbs_in_duel(seen) if is_sample else [],
        )
        return self._last_scene

    def _limbs_in_duel(self, seen: Snapshot) -> list[tuple[int, list[int]]]:
        """Return the exact limbs of the robots that are near the ball's course, if there are two or more."""
        last_x, last_y, _ = self._sampled_ball or seen.ball
        x, y, _ = self._sampled_ball = seen.ball
        course = [(last_x, last_y), (x, y), (2 * x - last_x, 2 * y - last_y)]  # at the last sample, now, and the next
        near = [
            (index, robot)
            for index, robot in enumerate(seen.robots)
            if any(math.dist(robot.torso.position[:2], place) < self._near_ball for place in course)
        ]
        return [(index, _limbs(robot)) for index, robot in near] if len(near) > 1 else []

    def _body(self, robot: RobotSnapshot) -> tuple[int, str]:
        """Return the robot's type and stance. An unknown type is taken for the first with as many parts."""
        parts = robot.parts()
        fitting = [kind for kind, figure in enumerate(self._figures) if len(figure.parts) == len(parts)]
        kind = robot.robot_type if robot.robot_type in fitting else next(iter(fitting), None)
        return (0, "") if kind is None else (kind, seen_stance(self._figures[kind], parts))


def as_snapshot(scene: Scene, competition: Competition) -> Snapshot:
    """Turn a scene back into a monitor's snapshot. Raise ValueError, LookupError or TypeError if it is malformed."""
    bodies = scene.bodies or [(0, "")] * len(scene.robots)
    limbs = dict(scene.limbs)
    robots = tuple(
        _robot(row, kind, figures(competition)[kind], stance, limbs.get(index))
        for index, (row, (kind, stance)) in enumerate(zip(scene.robots, bodies, strict=True))
    )
    game = GameState(scene.game_time, PlayMode(scene.mode) if scene.mode else None, *scene.score)
    fouls = tuple(Foul(serial, FoulKind(kind), Side(side), number) for serial, kind, side, number in scene.fouls)
    x, y, z = map(float, scene.ball)
    return Snapshot(game, scene.half, *scene.teams, ball=(x, y, z), robots=robots, fouls=fouls, scoring_bans={})


def _row(robot: RobotSnapshot) -> list[object]:
    """Return the robot's row of `Scene.robots`."""
    torso = robot.torso
    values = [float(value) for value in (*torso.position, torso.heading, torso.up[2])]
    return [robot.side.value, robot.number, *rounded(values)]


def _limbs(robot: RobotSnapshot) -> list[int]:
    """Return the x, y and z of each of the robot's parts, in millimetres from its torso as a scene has that."""
    torso = rounded(list(map(float, robot.torso.position)))
    return [round(1000 * (part.position[axis] - torso[axis])) for part in robot.parts() for axis in range(3)]


def _parts(figure: Figure, torso: PartPose, stance: str, limbs: list[int] | None) -> tuple[PartPose, ...]:
    """Return the parts as the stance has them, each moved to its exact place if `limbs` tells that."""
    parts = part_poses(figure, torso, stance)
    if not limbs or len(limbs) != 3 * len(parts):
        return parts
    places = np.reshape(limbs, (-1, 3)) / 1000 + torso.position
    return tuple(part._replace(position=tuple(place)) for part, place in zip(parts, places.tolist(), strict=True))


def _robot(row: list[Any], kind: int, figure: Figure, stance: str, limbs: list[int] | None) -> RobotSnapshot:
    """Rebuild a robot from its row of a scene. Its head is put where its torso is.

    Without a stance, as in recordings of version 1, a robot that is not upright is taken to lean forwards.
    """
    side, number = row[:2]
    x, y, z, heading, up = map(float, row[2:])
    if stance:
        torso = torso_pose((x, y, z), stance)
    else:
        cos, sin = math.cos(heading), math.sin(heading)
        lean = math.sqrt(max(0.0, 1 - up**2))  # the sine of its tilt
        torso = PartPose((x, y, z), (up * cos, up * sin, -lean), (lean * cos, lean * sin, up))
    parts = partial(_parts, figure, torso, stance, limbs)
    torso = torso._replace(up=(torso.up[0], torso.up[1], up))  # which tells a fall, and is more exact than the stance
    return RobotSnapshot(Side(side), number, kind, torso, torso, parts)
