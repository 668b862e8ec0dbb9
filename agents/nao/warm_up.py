"""Load or compile every kernel that a player will call, before it has 20 ms to answer in."""

from collections.abc import Callable
from functools import partial

import numpy as np

from agents.beliefs import Hearsay
from agents.decisions.warm_up import warm_up_decisions
from agents.motion.requests import LEFT, RunTo, Strike, Walk
from agents.nao.body.model import BodyModel
from agents.nao.motion.inverse_kinematics import leg_of
from agents.nao.motion.kicks.zmp import ZmpKick
from agents.nao.robot import NaoRobot
from agents.nao.settings import NaoSettings
from agents.nao.skills.run import Run
from agents.nao.world.ball_physics import position_after
from agents.player import Player
from comms.action import Action
from comms.percept import GameState
from comms.simspark.commands import write_action
from comms.simspark.percept import Percept, Vision
from comms.simspark.percept_reader import read_percept
from soccer.field import CYCLE, GRAVITY, LANDMARKS
from soccer.geometry import Point, Pose
from soccer.nao import JOINT_COUNT
from soccer.play_modes import PlayMode, Side

_STRIKE = Strike(Point(1.0, 0.0), Point(0.0, 0.0), 0.0, long=True)


def warm_ups(settings: NaoSettings) -> list[Callable[[], object]]:
    parts = [partial(part, settings) for part in (_look_around, _move)]
    return [*parts, partial(warm_up_decisions, settings.tactics), _read_and_write]


def _look_around(settings: NaoSettings) -> None:
    """Have a spare player stand on the centre spot for a moment, looking at the far goal."""
    player = Player(2, Side.LEFT, settings, 0)
    x, y, z = (LANDMARKS - (0.0, 0.0, 0.5)).T
    landmarks = np.column_stack([np.hypot(np.hypot(x, y), z), np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])
    landmarks[x < 0] = np.nan
    vision = Vision(landmarks, np.array([2.0, 0.0, -0.2]), np.empty((0, 2, 3)), (("", 1),), np.full((1, 5, 3), 0.5))
    game, still = GameState(0.0, PlayMode.PLAY_ON, 0, 0), np.array([0.0, 0.0, GRAVITY])
    for cycle in range(15):
        senses = np.zeros(3), still, np.zeros(JOINT_COUNT), np.zeros((4, 6))
        percept = Percept(cycle * CYCLE, game, None, *senses, None if cycle % 3 else vision, ())
        player.step(percept)
    player.robot.perceive(percept, [Hearsay(1, Point(0.0, 0.0), False, None)])
    if settings.tactics.tactic and settings.tactics.tactic.networks:
        player.robot.senses(_STRIKE)
    if player.beliefs.ball is not None:
        position_after(player.beliefs.ball, 1.0)


def _move(settings: NaoSettings) -> None:
    robot = NaoRobot(2, Side.LEFT, settings, 0)
    body = BodyModel(settings.robot_type).update(read_percept(b"(time (now 0))"))
    robot.motion.walk.step(Walk(0.5, 0.0, 0.0), body, np.zeros(JOINT_COUNT))
    robot.motion.walk.end_of_step(body)
    robot.motion.walk.plant(Pose(0.0, 0.1, 0.0), 0.2, 0.0)
    kick = settings.motions.get("zmp_kick", ZmpKick)
    kick.path(np.zeros(JOINT_COUNT), leg_of(settings.robot_type), Pose(0.2, 0.0, 0.0), 3.0)
    if settings.networks.run is not None:
        run = Run(settings.robot_type, settings.networks.run, None, settings.networks.approach, settings.networks.kick)
        run.start(np.zeros(JOINT_COUNT), LEFT)
        run.warm_up_kick(_STRIKE, body)
        run.step(RunTo(Point(1.0, 0.0)), body, np.zeros(JOINT_COUNT))


def _read_and_write() -> None:
    write_action(Action(read_percept(b"(See)").joints))
