"""A NAO's world model, which turns percepts, the body's state and what team-mates say into `Beliefs`."""

import math
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any

import numpy as np

from agents.beliefs import Ball, Beliefs, Game, Hearsay, Track
from agents.motion.status import Posture
from agents.nao.body.camera import BLIND
from agents.nao.body.model import BEAM_MODES
from agents.nao.body.state import BodyState
from agents.nao.world import filters
from agents.nao.world.autoencoder import AutoencoderFilter
from agents.nao.world.filters import MYSELF, TRACKS, UNKNOWN_ROBOT
from agents.nao.world.particles import HEADING, new_particles
from agents.nao.world.settings import LocalizationSettings
from agents.nao.world.sides import SideWatch
from agents.neural.network import Network
from basics.arrays import Floats
from basics.errors import UserError
from basics.tuples import make
from comms.percept import GameState
from comms.simspark.percept import Percept, Vision
from soccer.field import TEAM_SIZE
from soccer.geometry import Point, Pose
from soccer.play_modes import Phase, PlayMode, Side

# Kernels take NaN where Python would have None.
_NO_ODOMETRY = (math.nan, math.nan, math.nan)
_NOT_SAID = (math.nan, math.nan)

_BALL_ON_THE_SPOT = (Phase.BEFORE_KICK_OFF, Phase.KICK_OFF)  # the phases in which the ball lies on the centre spot
_UPRIGHT = Posture.UPRIGHT  # an enum's member is slow to look up
_TRACKS_REFRESH_CYCLES = 3  # the other players are described anew at most this often, which is the camera's rate


class WorldModel:
    """Holds one player's filters. `track` feeds them in every cycle, and `describe` reads them when needed."""

    def __init__(
        self,
        number: int,
        side: Side,
        team_name: str,
        settings: LocalizationSettings,
        seed: int,
        pose_filter: Network | None = None,
        shoot_out: bool = False,
    ) -> None:
        """In a `shoot_out` the teams keep their ends, and a kick-off need not be from the centre spot."""
        if settings.filter == "autoencoder" and pose_filter is None:
            raise UserError("localization.filter is autoencoder, so networks.pose_filter must name its file.")
        self._number = number
        self._settings = settings
        self._seed = seed
        self._pose_filter = pose_filter if settings.filter == "autoencoder" else None
        self._odometry_scales = settings.odometry.forward, settings.odometry.sideways, settings.odometry.turn
        self._track_of = lru_cache(2 * TRACKS)(partial(_track_of, team_name, number))
        self._track_rows = np.empty((TRACKS, 6))
        self._mode = PlayMode.BEFORE_KICK_OFF
        self._side_watch = SideWatch()
        self._shoot_out = shoot_out
        self._ball_on_the_spot = () if shoot_out else _BALL_ON_THE_SPOT
        self._reset(side)

    def _reset(self, side: Side) -> None:
        """Forget everything, and play on `side` from now on."""
        settings = self._settings
        random = np.random.default_rng(self._seed)
        self.side = side  # it changes if the server has the teams change ends
        self._particles = new_particles(settings.particles, random)
        self._filters = filters.new_filters(side, settings.refine, random)
        self._localization = self._filters[0]["localization"]
        self._particle_poses = self._particles[: HEADING + 1].T
        # While the particle filter rests, observers are shown every particle at the estimated pose.
        self._resting_particles = np.broadcast_to(self._localization["pose"], self._particle_poses.shape)
        self._teams: tuple[tuple[Track, ...], tuple[Track, ...]] = (), ()  # the team-mates and the opponents
        self._cycles_since_tracks = _TRACKS_REFRESH_CYCLES
        self._learned_pose: Pose | None = None
        network, rate = self._pose_filter, settings.online_learning_rate
        self._autoencoder = AutoencoderFilter(network, side, rate, self._seed) if network else None

    def update(self, percept: Percept, body: BodyState, odometry: Pose | None, hearsay: Sequence[Hearsay]) -> Beliefs:
        """Take in one percept, and return the beliefs after it."""
        self.track(percept, body, odometry, hearsay)
        return self.describe()

    def track(self, percept: Percept, body: BodyState, odometry: Pose | None, hearsay: Sequence[Hearsay]) -> None:
        """Feed one percept to the filters. Call this for every percept.

        `odometry` is the walk's displacement since the last percept, or None if the robot is not walking. `hearsay` is
        what team-mates said of themselves and the ball.
        """
        time, game, _, gyro, acceleration, _, feet, vision, _ = percept
        self._percept = percept
        self._cycles_since_tracks += 1
        if game.mode is not self._mode and game.mode:  # an unknown mode is None, and changes nothing
            self._mode = game.mode
            self._side_watch.follow(game, game.mode.phase)
        walked = _NO_ODOMETRY
        if odometry:
            x, y, turn = odometry
            x_scale, y_scale, turn_scale = self._odometry_scales
            walked = x * x_scale, y * y_scale, turn * turn_scale
        fallen = body.posture is not _UPRIGHT
        filters.predict(self._filters, time, walked, gyro, acceleration, feet, body.positions, body.rotations, fallen)
        if vision:
            self._see(vision, body)
        for number, (x, y), fallen, ball in hearsay:
            if 1 <= number <= TEAM_SIZE and number != self._number:
                ball_x, ball_y = ball or _NOT_SAID
                filters.hear(self._filters, number - 1, float(x), float(y), fallen, float(ball_x), float(ball_y))
        if self._mode.phase in self._ball_on_the_spot:  # the rules say where the ball is, which counts as hearsay
            filters.hear(self._filters, 0, *_NOT_SAID, False, 0.0, 0.0)
        if self._autoencoder:
            self._learned_pose = self._autoencoder.update(percept, body)

    def describe(self) -> Beliefs:
        """Return what is believed after the last percept."""
        pose, uncertainty, velocity, resting, ball = filters.describe(self._filters)
        if self._cycles_since_tracks >= _TRACKS_REFRESH_CYCLES:
            self._cycles_since_tracks = 0
            filters.describe_tracks(self._filters, self._track_rows)
            rows = self._track_rows.tolist()
            self._teams = self._describe_team(rows[:TEAM_SIZE]), self._describe_team(rows[TEAM_SIZE:])
        teammates, opponents = self._teams
        fields = (
            self._percept.time,
            self._describe_game(self._percept.game),
            self._learned_pose or make(Pose, pose),
            uncertainty,
            make(Point, velocity),
            self._describe_ball(ball),
            teammates,
            opponents,
            self._resting_particles if resting else self._particle_poses,
        )
        return make(Beliefs, fields)

    def _see(self, vision: Vision, body: BodyState) -> None:
        landmarks, ball, lines, players, parts = vision
        tracks = bytes(map(self._track_of, players))
        filters.see(
            self._filters, self._particles, self._mode in BEAM_MODES, body.positions, body.rotations,
            landmarks, lines if self._settings.lines else BLIND.lines, ball, tracks, parts,
        )  # fmt: skip
        if self._side_watch.watching and not self._shoot_out:
            self._watch_side(landmarks)

    def _watch_side(self, landmarks: Floats) -> None:
        """Start again on the other side if the views show that the teams have changed ends."""
        (x, y, _), uncertainty, *_ = filters.describe(self._filters)
        agrees = self._localization["failed_fits"] == 0 or not self._settings.refine
        if agrees and np.isfinite(landmarks).any() and self._side_watch.has_swapped(x, y, uncertainty):
            self._reset(self.side.other)

    def _describe_game(self, state: GameState) -> Game:
        time, _, left, right = state
        mode = self._mode
        ours, theirs = (left, right) if self.side is Side.LEFT else (right, left)
        return make(Game, (time, mode.phase, mode.side is self.side, ours, theirs))

    def _describe_ball(self, fields: tuple[Any, ...]) -> Ball | None:
        position, height, velocity, relative, rest, age, seen_age, uncertainty, climb, slip = fields
        if age > self._settings.ball_memory_seconds:
            return None
        motion = make(Point, position), height, make(Point, velocity), make(Point, relative), make(Point, rest)
        return make(Ball, (*motion, age, seen_age, uncertainty, climb, make(Point, slip)))

    def _describe_team(self, rows: list[list[float]]) -> tuple[Track, ...]:
        memory = self._settings.player_memory_seconds
        tracks = [
            make(Track, (number, make(Point, (x, y)), make(Point, (speed_x, speed_y)), fallen > 0.0, age))
            for number, (x, y, speed_x, speed_y, fallen, age) in enumerate(rows, 1)
            if age <= memory
        ]
        return tuple(tracks)


def _track_of(own_team: str, own_number: int, seen: tuple[str, int]) -> int:
    """Return the index of the track for a robot that is seen with this team name and shirt number."""
    team, number = seen
    if not 1 <= number <= TEAM_SIZE:
        return UNKNOWN_ROBOT
    if team != own_team:
        return TEAM_SIZE + number - 1
    return MYSELF if number == own_number else number - 1
