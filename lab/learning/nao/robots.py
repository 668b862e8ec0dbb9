"""A batch of NAOs on the arena's physics. Each can also have a rival on its field. There is no vision or referee."""

from functools import cache, partial

import numpy as np

from agents.nao.body.kinematics import skeleton
from agents.nao.body.model import body_memory
from agents.nao.skills.senses import NaoSenses
from agents.nao.skills.speedometer import SPEEDOMETER, begin_measuring, measure
from agents.nao.skills.stride import step_primitive
from agents.nao.world.ball_physics import SIZE, SPIN, VELOCITY, come_to_rest
from agents.skills.senses import blank_senses
from arena.physics.records import BALL
from arena.physics.stepper import IDLE_STEPS
from arena.physics.world import World
from basics.arrays import Bools, Floats, Ints, Records
from basics.compiled import kernel, lean_kernel
from lab.learning.ball_belief import BallErrors
from lab.learning.batch import RobotBatch
from lab.learning.nao.cycle import (
    BODY_COUNT,
    RIVAL_TORSO_BODY,
    RIVAL_TREE,
    ROBOT_TREE,
    TORSO_BODY,
    Percepts,
    RobotFacts,
    Worlds,
    new_scratch,
    run_cycle,
)
from lab.learning.threads import Threads
from soccer.field import BALL_RADIUS
from soccer.nao import JOINT_COUNT, LEFT_FOOT, PART_COUNT, RIGHT_FOOT, robot_model
from soccer.vectors import load, store

NAO_BALL_ERRORS = BallErrors(view_cycles=3, bias=0.004, place=0.003, place_per_metre=0.005, speed=0.1, correlation=0.85)

_SETTLING_CYCLES = 50
_OWN_BODIES = slice(TORSO_BODY, RIVAL_TORSO_BODY)


class NaoRobots(RobotBatch):
    senses: NaoSenses

    def __init__(self, count: int, robot_type: int, workers: int = 1, exact: bool = True) -> None:
        """Every robot hangs at the origin with straight legs, facing +x.

        Unless `exact`, a robot that touches only the ground takes the faster step of `arena.physics.articulated`.
        """
        super().__init__(count, NAO_BALL_ERRORS)
        self.robot_type = robot_type
        self.exact = exact
        self.senses = NaoSenses(
            **blank_senses(count, JOINT_COUNT),
            acceleration=np.zeros((count, 3)),
            foot_loads=np.zeros((count, 2)),
            positions=np.zeros((count, PART_COUNT, 3)),
            rotations=np.zeros((count, PART_COUNT, 3, 3)),
        )
        model = robot_model(robot_type)
        self._worlds = _new_worlds(count, robot_type)
        self._percepts = Percepts(*(getattr(self.senses, name) for name in Percepts._fields))
        self._facts = RobotFacts(skeleton(model), model.limits, model.max_speeds)
        self._shares = [(share, new_scratch()) for share in np.array_split(np.arange(count), workers)]
        self._threads = Threads(workers)

    def stand(self, chosen: Ints) -> None:
        self.copy(chosen, _settled(self.robot_type), np.zeros_like(chosen))

    def copy(self, chosen: Ints, source: "NaoRobots", originals: Ints) -> None:
        """Make the `chosen` robots what the `originals` of `source` are now, with their senses and their balls."""
        for own, other in zip(self._state, source._state, strict=True):
            own[chosen] = other[originals]
        self._worlds.fouled[chosen] = False

    def restart_speedometers(self, chosen: Ints, velocities: Floats) -> None:
        """Start the speedometers from a velocity (forward, sideways), as the run does when it takes over."""
        _restart_speedometers(self._worlds.speedometers, self._percepts, chosen, velocities)

    def push(self, chosen: Ints, changes: Floats) -> None:
        self._worlds.bodies["velocity"][chosen, _OWN_BODIES, :2] += changes[:, None]

    def spin(self, chosen: Ints, changes: Floats) -> None:
        """Add a rate of turn about the torso's centre to each chosen robot, in rad/s about the field's axes."""
        bodies = self._worlds.bodies
        levers = bodies["position"][chosen, _OWN_BODIES] - self.position[chosen, None]
        bodies["velocity"][chosen, _OWN_BODIES, :3] += np.cross(changes[:, None], levers)
        bodies["velocity"][chosen, _OWN_BODIES, 3:] += changes[:, None]

    def lift(self, chosen: Ints, heights: Floats) -> None:
        """Stop each chosen robot dead and raise it, as a referee does who moves it."""
        self._worlds.bodies["velocity"][chosen, _OWN_BODIES] = 0.0
        self._worlds.bodies["position"][chosen, _OWN_BODIES, 2] += heights[:, None]

    def place_rival(self, chosen: Ints, model: "NaoRobots", points: Floats) -> None:
        """Stand a copy of the first robot of `model` at (x, y). It holds still until it is touched."""
        rival = model._worlds.bodies[0, _OWN_BODIES].copy()
        rival["parent"][1:] += PART_COUNT
        rival["tree"] = RIVAL_TREE
        rival["speed"] = rival["velocity"] = 0.0
        bodies = self._worlds.bodies
        bodies[chosen, RIVAL_TORSO_BODY:] = rival
        bodies["position"][chosen, RIVAL_TORSO_BODY:, :2] += points[:, None] - rival["position"][0, :2]
        self._worlds.trees["count"][chosen, RIVAL_TREE] = model._worlds.trees["count"][0, ROBOT_TREE]
        self._worlds.trees["idle_steps"][chosen, RIVAL_TREE] = IDLE_STEPS

    def remove_rival(self, chosen: Ints) -> None:
        self._worlds.trees["count"][chosen, RIVAL_TREE] = 0

    def remove_ball(self, chosen: Ints) -> None:
        self._worlds.trees["count"][chosen, BALL] = 0
        self.senses.knows_ball[chosen] = False
        self.ask_for_kick(chosen, 0.0, 0.0)

    def ball_travel(self, chosen: Ints) -> Floats:
        return _ball_travel(self.ball, chosen)

    @property
    def ball(self) -> Records:
        """The true balls, with the fields `position`, `rotation` and `velocity`. The last has the spin too."""
        return self._worlds.bodies[:, BALL]

    @property
    def torso(self) -> Records:
        """The true torsos, with the same fields as `ball`."""
        return self._worlds.bodies[:, TORSO_BODY]

    @property
    def feet(self) -> Records:
        """The left and the right foot of each robot, with the same fields as `ball`."""
        return self._worlds.bodies[:, TORSO_BODY + LEFT_FOOT : TORSO_BODY + RIGHT_FOOT + 1 : RIGHT_FOOT - LEFT_FOOT]

    @property
    def rival_position(self) -> Floats:
        """The centre of each rival's torso. It is NaN where there is no rival."""
        has_rival = self._worlds.trees["count"][:, RIVAL_TREE, None] > 0
        return np.where(has_rival, self._worlds.bodies["position"][:, RIVAL_TORSO_BODY], np.nan)

    @property
    def position(self) -> Floats:
        return self.torso["position"]

    @property
    def velocity(self) -> Floats:
        return self.torso["velocity"][:, :3]

    @property
    def heading(self) -> Floats:
        quaternion = self.torso["quaternion"]
        return np.asarray(2 * np.arctan2(quaternion[:, 3], quaternion[:, 0]))

    @property
    def ball_position(self) -> Floats:
        return self.ball["position"]

    @property
    def ball_velocity(self) -> Floats:
        return self.ball["velocity"][:, :3]

    @property
    def centre_of_mass(self) -> Floats:
        return self._worlds.centre_of_mass.copy()

    @property
    def failed(self) -> Bools:
        """The player believes that it is falling, or a referee would have frozen a limb for self-collision."""
        return np.asarray(self.senses.fallen | self._worlds.fouled)

    @property
    def _state(self) -> tuple[np.ndarray, ...]:
        return *self._worlds, *vars(self.senses).values(), self.ball_belief.records, self.kick_heading

    def _simulate(self, late: Bools) -> None:
        shared = self._worlds, self._percepts, self._facts, late, self.exact
        self._threads.run([partial(run_cycle, robots, scratch, *shared) for robots, scratch in self._shares])

    def _put_ball(self, chosen: Ints, points: Floats) -> None:
        self.ball["position"][chosen, :2] = points
        self.ball["position"][chosen, 2] = BALL_RADIUS
        self.ball["velocity"][chosen] = 0.0
        self._worlds.trees["count"][chosen, BALL] = 1

    def _roll_ball(self, chosen: Ints, velocities: Floats) -> None:
        self.ball["velocity"][chosen, :2] = velocities
        self.ball["velocity"][chosen, 3:5] = velocities[:, ::-1] * (-1, 1) / BALL_RADIUS
        self._worlds.trees["idle_steps"][chosen, BALL] = 0


def standing(robot_type: int) -> NaoRobots:
    """Return one robot at rest in the walk's posture, for episodes to begin from."""
    robot = NaoRobots(1, robot_type)
    first = np.zeros(1, np.int64)
    robot.copy(first, _settled(robot_type), first)
    return robot


@cache
def _settled(robot_type: int) -> NaoRobots:
    robot = NaoRobots(1, robot_type)
    for cycle in range(_SETTLING_CYCLES):
        robot.cycle(step_primitive(robot_type)["standing"] * min(2 * cycle / _SETTLING_CYCLES, 1.0))
    return robot


def _new_worlds(count: int, robot_type: int) -> Worlds:
    world = World()
    world.place_robot(world.add_robot(robot_type), (0.0, 0.0, robot_model(robot_type).standing_height), 0.0)
    world.trees["count"][BALL] = 0
    return Worlds(
        bodies=np.tile(world.bodies[:BODY_COUNT], (count, 1)),
        trees=np.tile(world.trees[: RIVAL_TREE + 1], (count, 1)),
        sensor_memory=np.zeros((count, 2, 3)),
        body_memory=np.tile(body_memory(robot_type), (count, 1)),
        speedometers=np.zeros(count, SPEEDOMETER),
        speeds_in_flight=np.zeros((count, JOINT_COUNT)),
        fouled=np.zeros(count, bool),
        centre_of_mass=np.zeros((count, 3)),
    )


@lean_kernel
def _restart_speedometers(speedometers: Records, percepts: Percepts, chosen: Ints, velocities: Floats) -> None:
    for place in range(len(chosen)):
        robot = chosen[place]
        speedometer = speedometers[robot]
        begin_measuring(speedometer, velocities[place, 0], velocities[place, 1])
        loads = percepts.foot_loads[robot, 0], percepts.foot_loads[robot, 1]
        gyro = load(percepts.gyro[robot])
        acceleration = load(percepts.acceleration[robot])
        measure(speedometer, gyro, acceleration, loads, percepts.positions[robot], percepts.rotations[robot])
        store(percepts.velocity[robot], load(speedometer.velocity))


@kernel
def _ball_travel(balls: Records, chosen: Ints) -> Floats:
    travels = np.empty((len(chosen), 2))
    state = np.empty(SIZE)
    for place, robot in enumerate(chosen):
        ball = balls[robot]
        store(state, (0.0, 0.0, ball.position[2]))
        store(state, load(ball.velocity), VELOCITY)
        state[SPIN] = BALL_RADIUS * ball.velocity[4]
        state[SPIN + 1] = -BALL_RADIUS * ball.velocity[3]
        come_to_rest(state)
        travels[place] = state[:2]
    return travels
