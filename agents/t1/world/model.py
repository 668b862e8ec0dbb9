"""A T1's world model, which turns percepts, the body's state and what team-mates say into `Beliefs`."""

import math
from collections.abc import Sequence

import numpy as np

from agents.beliefs import Beliefs, Game, Hearsay, Track
from agents.t1.body import Body
from agents.t1.world.ball_tracking import BallTracker
from agents.t1.world.camera import Camera
from agents.t1.world.player_tracking import TeamTracker
from agents.t1.world.settings import WorldSettings
from basics.tuples import make
from comms.mujoco.percept import Percept, Vision
from soccer.geometry import Point, Pose, wrap
from soccer.play_modes import PlayMode, Side

_PLAYER_UPDATE_SECONDS = 0.11  # between two updates of the other players, who move far more slowly than the ball
_SPEED_SHARE = 0.15  # the weight of each cycle's velocity in its moving average, which evens out a stride
_POSE_ERROR = 0.001  # m; the server gives the position in whole millimetres
_NO_PARTICLES = np.empty((0, 3))


class WorldModel:
    def __init__(self, number: int, side: Side, team_name: str, settings: WorldSettings) -> None:
        self.settings = settings
        self._number = number
        self._side = side
        self._team_name = team_name
        self._ball = BallTracker()
        self._ours = TeamTracker()
        self._theirs = TeamTracker()
        self._mode = PlayMode.BEFORE_KICK_OFF
        self._velocity = Point(0.0, 0.0)  # m/s, in the robot's ground frame
        self._players_seen = -math.inf  # s; when the other players were last updated
        self._teams: tuple[tuple[Track, ...], tuple[Track, ...]] | None = None  # described once after each update

    def track(self, percept: Percept, body: Body, hearsay: Sequence[Hearsay]) -> None:
        """Feed one percept, and what team-mates said in it, to the trackers. Call this for every percept."""
        self._percept = percept
        self._body = body
        self._mode = percept.game.mode or self._mode  # an unknown mode is None, and changes nothing
        (old_x, old_y), (new_x, new_y) = self._velocity, body.velocity
        self._velocity = make(Point, (old_x + _SPEED_SHARE * (new_x - old_x), old_y + _SPEED_SHARE * (new_y - old_y)))
        if percept.vision is not None:
            self._see(percept.time, percept.vision, Camera(percept, body.rotation, self._side))
        for number, position, fallen, ball in hearsay:
            self._ours.hear(percept.time, number, position, fallen)
            if ball is not None:
                self._ball.hear(ball)

    def describe(self) -> Beliefs:
        """Return what is believed after the last percept, in the team's frame."""
        time = self._percept.time
        game = self._percept.game
        pose = self._body.pose
        scores = game.score_left, game.score_right
        if self._side is Side.RIGHT:  # its team's frame is the world frame, turned by half a turn
            pose = make(Pose, (-pose.x, -pose.y, wrap(pose.heading + math.pi)))
            scores = scores[::-1]
        if self._teams is None:
            memory = self.settings.player_memory_seconds
            self._teams = self._ours.describe(time, memory), self._theirs.describe(time, memory)
        return Beliefs(
            time,
            Game(game.time, self._mode.phase, self._mode.side is self._side, *scores),
            pose,
            _POSE_ERROR,
            make(Pose, (0.0, 0.0, pose.heading)).to_field(self._velocity),
            self._ball.describe(time, pose, self.settings.ball_memory_seconds),
            *self._teams,
            _NO_PARTICLES,
        )

    def _see(self, time: float, vision: Vision, camera: Camera) -> None:
        self._ball.coast(time)
        if vision.ball is not None:
            self._ball.see(*camera.locate(vision.ball), distance=vision.ball[0])
        if 0 <= time - self._players_seen < _PLAYER_UPDATE_SECONDS:
            return
        self._players_seen = time
        self._teams = None
        for team, number, is_head, place in vision.players:
            if team != self._team_name or number != self._number:
                x, y, height = camera.locate(place)
                tracker = self._ours if team == self._team_name else self._theirs
                tracker.see(time, number, x, y, height if is_head else None)
