"""The rig on the arena, which runs in this process with no sockets."""

from collections.abc import Sequence

from arena.physics.records import BALL
from arena.physics.world import World
from arena.referee.game import MatchOptions
from arena.simulation import Simulation
from comms.action import Action
from comms.monitor.snapshot import FoulKind, PartPose, Triple
from comms.simspark.percept import Percept
from lab.rig.base import NUMBER, PARKED_BALL, TEAM_NAME, Rig
from soccer.geometry import Point
from soccer.nao import TORSO
from soccer.play_modes import PlayMode

ROLLING_DECAY = 1.0534  # 1/s; a rolling ball's speed falls as exp(-this * t)
_ROLLING_CYCLES = 8  # on the ground in a row, after which the ball has stopped bouncing


class ArenaRig(Rig):
    def __init__(self, robot_type: int) -> None:
        self.robot_type = robot_type
        self._simulation = Simulation(rules=MatchOptions(half_seconds=1e6))
        self._slot = self._simulation.join(TEAM_NAME, NUMBER, robot_type)
        self._simulation.set_play_mode(PlayMode.PLAY_ON)
        self.place_ball(PARKED_BALL)
        self._first = self._stand_up(self.step(Action()))
        self._standing = self._simulation.save()
        self._empty_field = World()

    def reset(self, seed: int) -> Percept:
        self._simulation.restore(self._standing, seed)
        return self._first

    def step(self, action: Action) -> Percept:
        return self._simulation.step({self._slot: action})[self._slot]

    def place_robot(self, position: Sequence[float], heading: float) -> None:
        self._simulation.place_robot(self._slot, position, heading)

    def place_ball(self, position: Sequence[float], velocity: Sequence[float] = (0.0, 0.0, 0.0)) -> None:
        self._simulation.place_ball(position, velocity)

    def part(self, part: int = TORSO) -> PartPose:
        return self._simulation.pose(self._slot, part)

    @property
    def ball(self) -> Triple:
        return self._simulation.ball

    @property
    def self_collisions(self) -> int:
        return sum(foul.kind is FoulKind.SELF_COLLISION for foul in self._simulation.game.fouls)

    def resting_place(self) -> Point:
        """Simulate the ball alone until it rolls. The rest of its way then follows from its speed."""
        field = self._empty_field
        field.bodies[BALL] = self._simulation.world.bodies[BALL]
        field.place_ball()  # this only wakes it
        grounded = 0
        while grounded < _ROLLING_CYCLES:
            field.step()
            grounded = grounded + 1 if len(field.contacts) else 0
        x, y, _ = field.bodies["position"][BALL]
        speed_x, speed_y, *_ = field.bodies["velocity"][BALL]
        return Point(float(x + speed_x / ROLLING_DECAY), float(y + speed_y / ROLLING_DECAY))
