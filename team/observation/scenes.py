"""From a monitor's snapshots to `Scene`s, which are small enough to send and to store, and back again."""

import math
from functools import partial
from typing import Any

from comms.monitor.snapshot import Foul, FoulKind, PartPose, RobotSnapshot, Snapshot
from comms.percept import GameState
from soccer.competition import Competition
from soccer.figure import Figure, figures
from soccer.play_modes import PlayMode, Side
from team.observation.kinds import Scene
from team.observation.plain import rounded
from team.observation.stance import part_poses, seen_stance, torso_pose

SCENE_SECONDS = 0.08


class SceneMaker:
    """Makes a scene of every few snapshots, and loses no foul of those between."""

    def __init__(self, competition: Competition) -> None:
        self._figures = figures(competition)
        self._fouls: list[Foul] = []
        self._due = -math.inf

    def add(self, time: float, seen: Snapshot) -> Scene | None:
        self._fouls += seen.fouls
        if time < self._due:
            return None
        self._due, fouls, self._fouls = time + 0.9 * SCENE_SECONDS, self._fouls, []
        game = seen.game
        return Scene(
            round(time, 2),
            round(game.time, 2),
            game.mode.value if game.mode else None,
            (seen.team_left, seen.team_right),
            (game.score_left, game.score_right),
            rounded(list(map(float, seen.ball))),
            list(map(_row, seen.robots)),
            list(map(self._body, seen.robots)),
            [(foul.serial, foul.kind.value, foul.side.value, foul.number) for foul in fouls],
            seen.half,
        )

    def _body(self, robot: RobotSnapshot) -> tuple[int, str]:
        """A robot of a type that has no figure here is drawn as the first type."""
        parts = robot.parts()
        fitting = [kind for kind, figure in enumerate(self._figures) if len(figure.parts) == len(parts)]
        kind = robot.robot_type if robot.robot_type in fitting else next(iter(fitting), None)
        return (0, "") if kind is None else (kind, seen_stance(self._figures[kind], parts))


def as_snapshot(scene: Scene, competition: Competition) -> Snapshot:
    """Raises ValueError, LookupError or TypeError if `scene` is malformed."""
    bodies = scene.bodies or [(0, "")] * len(scene.robots)
    robots = tuple(
        _robot(row, kind, figures(competition)[kind], stance)
        for row, (kind, stance) in zip(scene.robots, bodies, strict=True)
    )
    game = GameState(scene.game_time, PlayMode(scene.mode) if scene.mode else None, *scene.score)
    fouls = tuple(Foul(serial, FoulKind(kind), Side(side), number) for serial, kind, side, number in scene.fouls)
    x, y, z = map(float, scene.ball)
    return Snapshot(game, scene.half, *scene.teams, (x, y, z), robots, fouls, {})


def _row(robot: RobotSnapshot) -> list[object]:
    torso = robot.torso
    return [robot.side.value, robot.number, *rounded(list(map(float, (*torso.position, torso.heading, torso.up[2]))))]


def _robot(row: list[Any], kind: int, figure: Figure, stance: str) -> RobotSnapshot:
    """Without a stance, as in version 1, it is taken to lean forwards. Its head is put where its torso is."""
    side, number = row[:2]
    x, y, z, heading, up = map(float, row[2:])
    if stance:
        torso = torso_pose((x, y, z), stance)
    else:
        cos, sin, lean = math.cos(heading), math.sin(heading), math.sqrt(max(0.0, 1 - up**2))
        torso = PartPose((x, y, z), (up * cos, up * sin, -lean), (lean * cos, lean * sin, up))
    return RobotSnapshot(Side(side), number, kind, torso, torso, partial(part_poses, figure, torso, stance))
