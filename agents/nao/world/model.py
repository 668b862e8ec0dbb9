"""The world model: percepts, the body's state and what team-mates say in; beliefs out."""

import math
from collections.abc import Sequence

import numpy as np

from agents.beliefs import Ball, Beliefs, Game, Hearsay, Track
from agents.nao.body.camera import BLIND
from agents.nao.body.state import BodyState
from agents.nao.skills.autoencoder import AutoencoderFilter
from agents.nao.world.ball_tracking import new_ball, track_ball
from agents.nao.world.localization import Localization
from agents.nao.world.player_tracking import AGE, hear_player, new_tracks, track_players
from agents.nao.world.settings import LocalizationSettings
from agents.neural.network import Network
from basics.errors import UserError
from comms.percept import GameState
from comms.simspark.percept import Percept
from soccer.field import TEAM_SIZE
from soccer.geometry import Point, Pose
from soccer.play_modes import Phase, PlayMode, Side

_NOBODY = np.empty(0, np.int64)
_OPPONENT_ROWS = {number: TEAM_SIZE + number - 1 for number in range(1, TEAM_SIZE + 1)}
_NOT_SAID, _CENTRE_SPOT = (math.nan, math.nan), (0.0, 0.0)
_BALL_ON_THE_SPOT = (Phase.BEFORE_KICK_OFF, Phase.KICK_OFF)
_TEAMS_CYCLES = 5  # at least, between two descriptions of the other players
_make = tuple.__new__  # builds a named tuple in half the time of its constructor, which counts for 21 tracks a cycle


class WorldModel:
    def __init__(
        self,
        number: int,
        side: Side,
        team_name: str,
        settings: LocalizationSettings,
        seed: int,
        pose_filter: Network | None = None,
    ) -> None:
        self._self, self._side, self._settings = (team_name, number), side, settings
        self._teammate_rows = {other: other - 1 for other in range(1, TEAM_SIZE + 1) if other != number}
        self._localization = Localization(side, settings, seed)
        self._autoencoder = None
        if settings.filter == "autoencoder":
            if pose_filter is None:
                raise UserError("localization.filter is autoencoder, so networks.pose_filter must name its file.")
            self._autoencoder = AutoencoderFilter(pose_filter, side, settings.online_learning_rate, seed)
        self._ball, self._tracks = new_ball(), new_tracks()
        self._mode = PlayMode.BEFORE_KICK_OFF
        self._teams: tuple[tuple[Track, ...], tuple[Track, ...]] = (), ()
        self._teams_age = _TEAMS_CYCLES

    def update(self, percept: Percept, body: BodyState, odometry: Pose | None, hearsay: Sequence[Hearsay]) -> Beliefs:
        self.track(percept, body, odometry, hearsay)
        return self.describe()

    def track(self, percept: Percept, body: BodyState, odometry: Pose | None, hearsay: Sequence[Hearsay]) -> None:
        """Call for every percept. `odometry` is the walk's displacement since the last, or None when not walking."""
        vision = percept.vision or BLIND
        players = vision.players
        limbs = vision.player_parts[players.index(self._self)] if self._self in players else None
        self._percept, self._own = percept, self._localization.update(percept, body, odometry, limbs)
        self._learned_pose = self._autoencoder.update(percept, body) if self._autoencoder else None
        self._mode = percept.game.mode or self._mode  # one that this version does not know changes nothing
        self._teams_age += 1
        own = self._localization.memory
        ours, mates, opponents = self._self[0], self._teammate_rows, _OPPONENT_ROWS
        rows = [(mates if team == ours else opponents).get(number, -1) for team, number in players]
        crowded = track_players(self._tracks, own, np.array(rows) if rows else _NOBODY, vision.player_parts, self._ball)
        said = self._hear(hearsay) if hearsay else _NOT_SAID
        said = _CENTRE_SPOT if self._mode.phase in _BALL_ON_THE_SPOT else said
        self._ball_values = track_ball(self._ball, own, vision.ball, said, crowded)

    def describe(self) -> Beliefs:
        """What is believed after the last percept."""
        percept, (x, y, heading, uncertainty, speed_x, speed_y) = self._percept, self._own
        pose = Pose(x, y, heading)
        if self._teams_age >= _TEAMS_CYCLES:
            tracks, self._teams_age = self._tracks[:, : AGE + 1].tolist(), 0
            self._teams = self._describe_team(tracks[:TEAM_SIZE]), self._describe_team(tracks[TEAM_SIZE:])
        return Beliefs(
            percept.time,
            self._game(percept.game),
            self._learned_pose or pose,
            uncertainty,
            Point(speed_x, speed_y),
            self._describe_ball(self._ball_values, pose),
            *self._teams,
            self._localization.particles,
        )

    def _game(self, state: GameState) -> Game:
        mode, left, right = self._mode, state.score_left, state.score_right
        ours, theirs = (left, right) if self._side is Side.LEFT else (right, left)
        return Game(state.time, mode.phase, mode.side is self._side, ours, theirs)

    def _hear(self, hearsay: Sequence[Hearsay]) -> tuple[float, float]:
        """Update the speakers' tracks. Returns where the last of them who sees the ball says that it is."""
        said = _NOT_SAID
        for number, position, fallen, ball in hearsay:
            if (row := self._teammate_rows.get(number)) is not None:
                hear_player(self._tracks, row, float(position.x), float(position.y), fallen)
                said = said if ball is None else (float(ball.x), float(ball.y))
        return said

    def _describe_ball(self, values: tuple[float, ...], pose: Pose) -> Ball | None:
        x, y, height, speed_x, speed_y, climb, slip_x, slip_y, rest_x, rest_y, age, seen_age, uncertainty = values
        if age > self._settings.ball_memory_seconds:
            return None
        position, velocity = _make(Point, (x, y)), _make(Point, (speed_x, speed_y))
        rest, slip = _make(Point, (rest_x, rest_y)), _make(Point, (slip_x, slip_y))
        return Ball(position, height, velocity, pose.to_local(position), rest, age, seen_age, uncertainty, climb, slip)

    def _describe_team(self, rows: list[list[float]]) -> tuple[Track, ...]:
        memory = self._settings.player_memory_seconds
        tracks = [
            _make(Track, (number, _make(Point, (x, y)), _make(Point, (speed_x, speed_y)), fallen > 0.0, age))
            for number, (x, y, speed_x, speed_y, fallen, age) in enumerate(rows, 1)
            if age <= memory
        ]
        return tuple(tracks)
