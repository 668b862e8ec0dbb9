"""Where a skill is measured: an empty field with one robot, in this process or on a real server."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from importlib import import_module
from typing import Any

from agents.settings import PlayerSettings
from basics import extras
from comms.action import Action
from comms.monitor.snapshot import Snapshot, Triple
from lab.matches.match import new_simulator
from lab.matches.server_address import ServerAddress
from lab.rig.base import NUMBER as RIG_NUMBER
from lab.rig.server import ServerRig
from soccer.competitions import MUJOCO
from soccer.geometry import Pose
from soccer.play_modes import PlayMode

_ENDLESS_HALF = 1e6  # s


class Ground(ABC):
    """A field for one robot, which tells the true state of both robot and ball.

    The robot plays left, so the world's frame is its team's.
    """

    number = 2  # on the robot's shirt

    @abstractmethod
    def begin(self, seed: int, pose: Pose, ball: Triple) -> Any:
        """Stand the robot at `pose` in open play, with the ball at rest, and return the robot's percept."""

    @abstractmethod
    def step(self, action: Action) -> Any:
        """Answer the last percept, and return the next."""

    @abstractmethod
    def place_ball(self, position: Triple, velocity: Triple) -> None: ...

    @abstractmethod
    def snapshot(self) -> Snapshot:
        """Return what a monitor knows now. Its fouls are those since the last call."""

    @property
    def ball(self) -> Triple:
        return self.snapshot().ball

    def tilt(self, position: Triple, quaternion: Sequence[float]) -> None:
        """Put the robot there with that attitude. Only the MuJoCo server can do so."""
        raise NotImplementedError


class SimulatedGround(Ground):
    """Each attempt gets a new world, so that its seed alone decides what happens."""

    def __init__(self, settings: PlayerSettings) -> None:
        self._settings = settings

    def begin(self, seed: int, pose: Pose, ball: Triple) -> Any:
        self._simulator = new_simulator(self._settings.platform.competition, seed, _ENDLESS_HALF)
        self._slot = self._simulator.join(self._settings.team_name, self.number, self._settings.robot_type)
        self._simulator.stand_robot(self._slot, pose)
        self._simulator.place_ball(ball, (0.0, 0.0, 0.0))
        self._simulator.set_play_mode(PlayMode.PLAY_ON)
        return self._simulator.step({})[self._slot]

    def step(self, action: Action) -> Any:
        return self._simulator.step({self._slot: action})[self._slot]

    def place_ball(self, position: Triple, velocity: Triple) -> None:
        self._simulator.place_ball(position, velocity)

    def snapshot(self) -> Snapshot:
        return self._simulator.snapshot()

    @property
    def ball(self) -> Triple:
        return self._simulator.ball

    def tilt(self, position: Triple, quaternion: Sequence[float]) -> None:
        simulator: Any = self._simulator
        simulator.tilt_robot(self._slot, position, quaternion)


class SimSparkGround(Ground):
    """A running SimSpark. Its monitor stream shows every second cycle, so the truth is up to 40 ms old."""

    number = RIG_NUMBER

    def __init__(self, rig: ServerRig) -> None:
        self._rig = rig

    def begin(self, seed: int, pose: Pose, ball: Triple) -> Any:
        self._rig.reset(seed)
        self._rig.place_robot((pose.x, pose.y, self._rig.part().position[2] + 0.005), pose.heading)
        self._rig.place_ball(ball)
        for _ in range(4):  # The server obeys its trainer within a few cycles.
            percept = self._rig.step(Action())
        return percept

    def step(self, action: Action) -> Any:
        return self._rig.step(action)

    def place_ball(self, position: Triple, velocity: Triple) -> None:
        self._rig.place_ball(position, velocity)

    def snapshot(self) -> Snapshot:
        return self._rig.take_snapshot()

    @property
    def ball(self) -> Triple:
        return self._rig.ball


@contextmanager
def open_ground(settings: PlayerSettings, server: ServerAddress | None) -> Iterator[Ground]:
    """Yield the ground for that robot: on the `server`, or else in this process."""
    is_mujoco = settings.platform.competition.name == MUJOCO.name
    if is_mujoco:
        extras.require("mujoco")
    if server is None:
        yield SimulatedGround(settings)
    elif is_mujoco:
        with closing(import_module(".mujoco_ground", __package__).MujocoGround(server, settings.team_name)) as ground:
            yield ground
    else:
        with closing(ServerRig(settings.robot_type, server)) as rig:
            yield SimSparkGround(rig)
