"""The whole server without its sockets and text: physics, referee, sensors, and say and hear."""

import math
import pickle
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

import numpy as np

from arena import survey
from arena.hearing import Hearing
from arena.physics.records import BALL
from arena.physics.world import Saved, World, body_index
from arena.referee import fouls, pass_mode, restarts
from arena.referee.game import SECOND, Footballer, Game, MatchOptions
from arena.referee.placement import PLAYER_RADIUS
from arena.referee.ruling import rule
from arena.roster import Refused, Robot, Roster
from arena.self_collision import LIMB_JOINTS
from arena.sensors import VISION_PERIOD, Sensors
from basics.arrays import Floats
from basics.tuples import make
from comms.action import Action
from comms.monitor.snapshot import PartPose, Triple
from comms.percept import GameState
from comms.simspark.percept import Percept, Truth
from soccer.field import HALF_LENGTH, HALF_WIDTH
from soccer.geometry import Point, Pose, clamp
from soccer.nao import TORSO
from soccer.play_modes import PlayMode, Side

_BEAM_NOISE = 0.05  # m; the most by which a beam misses, in x and in y
_BEAM_HEADING_NOISE = math.radians(10)
_SENSORS_SEED = 2**64  # added to the referee's seed, so that the sensors draw different numbers


@dataclass(slots=True)
class _State:
    """All of a match's state that is not in the physics."""

    game: Game
    sensors: Sensors
    roster: Roster = field(default_factory=Roster)
    hearing: Hearing = field(default_factory=Hearing)
    cycle: int = 0


class Checkpoint(NamedTuple):
    world: Saved
    rest: bytes


class Simulation:
    """One match. The same seed and the same calls always give the same match.

    A robot is known by its slot, a small integer. Positions and headings are in the world frame, and describe the
    moment of the latest percepts.
    """

    def __init__(self, seed: int = 0, rules: MatchOptions | None = None, vision: bool = True) -> None:
        """Without `vision` no percept has any, which is faster for work on motions."""
        self.world = World()
        self._vision = vision
        game = Game(rules or MatchOptions(), Random(seed))
        self._adopt(_State(game, Sensors(Random(seed + _SENSORS_SEED))))

    # Joining and leaving

    def join(self, team_name: str, number: int, robot_type: int) -> int:
        """Create a robot, park it in its team's half, and return its slot. The first team plays on the left.

        Raises `Refused` where SimSpark would refuse the robot.
        """
        slot = self.add_robot(robot_type)
        try:
            self.enrol(slot, team_name, number)
        except Refused:
            self.leave(slot)
            raise
        return slot

    def add_robot(self, robot_type: int) -> int:
        """Create a robot that has no team yet, as the command `scene` does, and return its slot."""
        try:
            slot = self.world.add_robot(robot_type)
        except OverflowError as error:
            raise Refused(str(error)) from None
        if len(self.roster.robots) > len(self.roster.players):  # another has no team yet, and is still at this spot
            x, y, z = self.pose(slot).position
            self.world.place_robot(slot, (x + 0.6 * (1 + slot), y, z))
        self.roster.robots[slot] = Robot(robot_type)
        self._state.sensors.fit(slot)
        self._list_robots()
        return slot

    def enrol(self, slot: int, team_name: str, number: int) -> None:
        """Join a robot to a team, as the command `init` does."""
        player = self.roster.enrol(slot, team_name, number)
        self.place_robot(slot, (*player.position, PLAYER_RADIUS), _world_heading(player.side, 0.0))
        self._list_robots()

    def leave(self, slot: int) -> None:
        self.world.remove_robot(slot)
        del self.roster.robots[slot]
        if player := self.roster.players.pop(slot, None):
            self._state.hearing.forget(player)
        self._list_robots()

    # The cycle

    def step(self, actions: Mapping[int, Action]) -> dict[int, Percept]:
        """Take the robots' replies to the last percepts, and return the next percepts.

        As on SimSpark, a reply acts one cycle late. So its effect first shows in the percepts after the ones returned
        here.
        """
        percepts = self.advance()
        for slot, action in actions.items():
            self.act(slot, action)
        return percepts

    def advance(self) -> dict[int, Percept]:
        """Run the physics and the referee for one cycle, and return what each robot then senses."""
        game, roster = self.game, self.roster
        for slot, robot in roster.robots.items():
            if robot.beam or robot.wants_pass:
                self._grant_requests(slot, robot)
        self.world.step()
        self._state.cycle += 1
        survey.observe(self.world, game, roster.players, self._slots)
        rule(game)
        survey.carry_out(self.world, game, roster.players)
        return self._sense()

    def act(self, slot: int, action: Action) -> None:
        """Take a robot's commands for the next `advance`."""
        speeds, say, beam, request_pass = action
        robot = self.roster.robots[slot]
        player = robot.player
        if speeds is not None:
            self.world.command(slot, self._freeze(player, speeds) if player and player.frozen_at else speeds)
        if player:
            robot.beam = beam or robot.beam
            robot.wants_pass |= request_pass
            if say:
                self._state.hearing.say(player, self.roster.team_names[player.side], say, self.game.players, self.cycle)

    # Ground truth, for the lab. `self.game` also has the fouls, the ball's velocity, and who touches what.

    @property
    def cycle(self) -> int:
        return self._state.cycle

    @property
    def game_state(self) -> GameState:
        game = self.game
        return GameState(game.time / SECOND, game.mode, *game.score.values())

    @property
    def ball(self) -> Triple:
        x, y, z = self.world.bodies["position"][BALL].tolist()
        return x, y, z

    def side(self, slot: int) -> Side:
        return self.roster.players[slot].side

    def pose(self, slot: int, part: int = TORSO) -> PartPose:
        body = self.world.bodies[body_index(slot, part)]
        forward, _, up = body["rotation"].T.tolist()
        return PartPose(tuple(body["position"].tolist()), tuple(forward), tuple(up))

    def truth(self, slot: int) -> Truth:
        """Return the head's and the ball's true places in the robot's team frame, as `--truth` adds them."""
        robot = self.roster.robots[slot]
        return Sensors.truth(self.world, slot, robot.player.side if robot.player else Side.LEFT)

    # Trainer commands. The referee still acts afterwards: before a kick-off, it takes the ball back to the centre.

    def kick_off(self, side: Side | None = None) -> None:
        restarts.kick_off(self.game, side)

    def set_play_mode(self, mode: PlayMode, spot: Point | None = None) -> None:
        """Set the mode. A restart is taken from `spot`, or else from where the ball was last in play."""
        self.game.spot = spot or self.game.spot
        self.game.set_mode(mode)

    def drop_ball(self) -> None:
        x, y, height = self.ball
        restarts.drop_ball(self.game, Point(x, y), height)
        survey.carry_out(self.world, self.game, self.roster.players)

    def place_ball(self, position: Sequence[float] | None, velocity: Sequence[float] | None = (0, 0, 0)) -> None:
        """Set the ball's position and velocity. One that is None stays as it is."""
        self.world.place_ball(position, velocity)

    def place_robot(
        self, slot: int, position: Sequence[float], heading: float | None = None, pitch: float = 0.0, roll: float = 0.0
    ) -> None:
        """Move the torso and stop the robot. With a `heading`, it also takes this `pitch` and `roll`."""
        self.world.place_robot(slot, position, heading, pitch, roll)
        if player := self.roster.players.get(slot):
            player.position = Point(position[0], position[1])
            player.height = position[2]

    def set_time(self, seconds: float) -> None:
        self.game.set_time(round(seconds * SECOND))

    def set_score(self, left: int, right: int) -> None:
        self.game.score.update({Side.LEFT: left, Side.RIGHT: right})

    # Resetting

    def save(self) -> Checkpoint:
        return Checkpoint(self.world.save(), pickle.dumps(self._state, pickle.HIGHEST_PROTOCOL))

    def restore(self, checkpoint: Checkpoint, seed: int | None = None) -> None:
        """Go back to `checkpoint`, with the robots that it had. A `seed` gives new noise from there on."""
        self.world.restore(checkpoint.world)
        self._adopt(pickle.loads(checkpoint.rest))
        if seed is not None:
            self.game.random.seed(seed)
            self._state.sensors.random.seed(seed + _SENSORS_SEED)

    def _adopt(self, state: _State) -> None:
        self._state = state
        self.game = state.game
        self.roster = state.roster
        self._list_robots()

    def _list_robots(self) -> None:
        """Renew the lists of robots that every cycle reads. Call this when one joins or leaves."""
        players = self.roster.players
        self.game.players = list(players.values())
        self._slots = np.array(list(players), np.int64)  # of the robots that have joined a team
        self._all_slots = np.array(list(self.roster.robots), np.int64)
        self._labels = [(self.roster.team_names[player.side], player.number) for player in players.values()]

    def _grant_requests(self, slot: int, robot: Robot) -> None:
        player = self.roster.players[slot]
        if robot.beam and self.game.is_paused and math.isfinite(sum(robot.beam)):
            self._beam(slot, player.side, robot.beam)
        if robot.wants_pass:
            pass_mode.request(self.game, player)
        robot.beam = None
        robot.wants_pass = False

    def _beam(self, slot: int, side: Side, pose: Pose) -> None:
        uniform = self.game.random.uniform
        x = clamp(pose.x + uniform(-_BEAM_NOISE, _BEAM_NOISE), -HALF_LENGTH, self.game.furthest_beam)
        y = clamp(pose.y + uniform(-_BEAM_NOISE, _BEAM_NOISE), -HALF_WIDTH, HALF_WIDTH)
        heading = pose.heading + uniform(-_BEAM_HEADING_NOISE, _BEAM_HEADING_NOISE)
        self.place_robot(slot, (side.sign * x, side.sign * y, PLAYER_RADIUS), _world_heading(side, heading))

    def _freeze(self, player: Footballer, speeds: Floats) -> Floats:
        """Return the speeds with 0 for the limbs that the referee has frozen. A NaN, or no command, stays."""
        joints = [joint for limb in fouls.frozen_limbs(self.game, player) for joint in LIMB_JOINTS[limb]]
        if joints:
            speeds = speeds.copy()
            speeds[joints] = np.where(np.isnan(speeds[joints]), np.nan, 0.0)
        return speeds

    def _sense(self) -> dict[int, Percept]:
        sensors = self._state.sensors
        state = self.game_state
        time = self.cycle / SECOND
        readings = sensors.feel(self.world, self._all_slots)
        heard = self._state.hearing.deliver(state.time)
        percepts = {}
        for (slot, robot), reading in zip(self.roster.robots.items(), readings, strict=False):
            gyro, acceleration, joints, feet = reading
            sees = self._vision and robot.age % VISION_PERIOD == 0
            vision = sensors.see(self.world, slot, self._slots, self._labels) if sees else None
            fields = time, state, robot.identity, gyro, acceleration, joints, feet, vision, heard.get(robot.player, ())
            percepts[slot] = make(Percept, fields)
            robot.identity = None  # it is told only once
            robot.age += 1
        return percepts


def _world_heading(side: Side, heading: float) -> float:
    return heading if side is Side.LEFT else heading + math.pi
