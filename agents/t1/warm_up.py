"""Load or compile every kernel that a T1's player will call, before it has 20 ms to answer in."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from agents.decisions.warm_up import warm_up_decisions
from agents.motion.requests import Play, RunTo, Strike, Walk
from agents.t1.robot import T1Robot
from agents.t1.settings import T1Settings
from comms.action import Action
from comms.framing import ProtocolError
from comms.mujoco.commands import write_action
from comms.mujoco.percept import Percept, Vision
from comms.mujoco.percept_reader import read_percept
from comms.percept import GameState
from soccer.geometry import Point
from soccer.play_modes import PlayMode, Side
from soccer.t1 import JOINT_COUNT


def warm_ups(settings: T1Settings) -> list[Callable[[], object]]:
    return [_read, partial(_sense_and_move, settings), partial(warm_up_decisions, settings.tactics)]


def _read() -> None:
    with suppress(ProtocolError):  # which comes after the kernel has run
        read_percept(b"()")


def _sense_and_move(settings: T1Settings) -> None:
    """Have a spare robot stand on the centre spot, see the ball, and begin each kind of motion."""
    robot = T1Robot(2, Side.LEFT, settings)
    percept = Percept(
        time=0.0,
        game=GameState(0.0, PlayMode.PLAY_ON, 0, 0),
        teams=("", ""),
        position=np.array([0.0, 0.0, 0.65]),
        orientation=np.array([1.0, 0.0, 0.0, 0.0]),
        gyro=np.zeros(3),
        acceleration=np.zeros(3),
        joints=np.zeros(JOINT_COUNT),
        joint_speeds=np.zeros(JOINT_COUNT),
        vision=Vision(ball=(2.0, 0.0, -0.5), players=()),
        heard=(),
    )
    robot.perceive(percept, hearsay=())
    robot.describe()
    strike = Strike(Point(0.4, 0.0), Point(0.0, 0.0), 0.0)
    for request in (Walk(0.5, 0.0, 0.0), RunTo(Point(2.0, 0.0)), strike, Play("block")):
        if settings.tactics.tactic and settings.tactics.tactic.networks:
            robot.senses(request)
        write_action(Action(robot.move(request)), Side.LEFT)
