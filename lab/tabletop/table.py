"""The table: it gives each player exact beliefs, carries its say messages, and moves its figure."""

import math
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np

from agents.beliefs import Ball, Beliefs, Game, Track
from agents.decisions.decision import Decision
from agents.decisions.mind import Mind
from agents.intents import Intent
from agents.scheduler import Scheduler
from agents.settings import PlayerSettings
from agents.tactic.base import Tactic
from agents.tactic.drawing import checked_point
from agents.tactic.faults import fault_kind, is_warning
from agents.tactic.source import load_tactic
from basics.errors import UserError
from comms.percept import GameState, Heard
from lab.tabletop.figures import STILL, Figure, TableBall, Touch
from lab.tabletop.home import platform_of_tactic
from soccer.geometry import Point, Pose
from soccer.play_modes import Phase, PlayMode, Side
from team.processes.time_limit import run_limited
from team.settings.config import LOADING_SECONDS, load_config

_NO_PARTICLES = np.zeros((0, 3))
_UNCERTAINTY = 0.01  # m; players on the table know all but exactly where things are
_LINE_UP_SECONDS = 1.0


class _Percept(NamedTuple):
    """The part of a percept that a `Mind` listens to."""

    time: float
    game: GameState
    heard: tuple[Heard, ...]


class TablePlayer(Figure):
    """A figure with the mind of a real player."""

    decision: Decision

    def __init__(self, number: int, settings: PlayerSettings) -> None:
        super().__init__(settings.platform.abilities(settings), Pose(-1.0, 0.0, 0.0))
        self.mind = Mind(number, Side.LEFT, settings, self.abilities, seed=number)
        self.scheduler = Scheduler()


class Tabletop:
    """Our team, with the speeds and kicks of the robots that it fields. It starts in open play, in kick-off places.

    Opponents stand where they are put. There is no referee, but a touch of the ball ends a restart.
    """

    def __init__(
        self,
        tactic: type[Tactic] | str | Path | None = None,
        *,
        config: str | Path | None = None,
        platform: str | None = None,
        numbers: Iterable[int] | None = None,
        settings: Mapping[str, float] | None = None,
        loss: float = 0.0,
        strict: bool = True,
    ) -> None:
        """`tactic` is a class or its file, in place of the one that `config` names.

        With neither `config` nor `platform`, a file is played on the platform of the team.yaml that names it.
        `settings` has keys like `marking.distance`. `loss` is the share of messages that a hearer misses. If `strict`,
        a tactic's fault raises a UserError.
        """
        source = Path(tactic).absolute() if isinstance(tactic, str | Path) else tactic
        if isinstance(source, Path) and config is None and platform is None:
            platform = platform_of_tactic(source)
        team = load_config(None if config is None else Path(config), platform=platform)
        tactics = team.player(1).tactics.with_settings(settings or {})
        if source is not None:
            load = partial(load_tactic, source, team.platform.codec(tactics.section.alphabet).field_bits)
            loaded = run_limited(load, LOADING_SECONDS, "Loading", [team.file.supervisor.hang_seconds])
            tactics = replace(tactics, tactic=loaded)
        numbers = team.competition.numbers if numbers is None else numbers
        self.players = {
            number: TablePlayer(number, replace(team.player(number), tactics=tactics)) for number in numbers
        }
        self.opponents: dict[int, Point] = {}
        self.touches: list[Touch] = []
        self.time = 0.0
        self._warned: set[tuple[str, ...]] = set()
        self._competition = team.competition
        self._team_name = team.name
        self._loss = loss
        self._strict = strict
        self._ball = TableBall()
        self._random = Random(1)
        self._cycles = 0
        # Who said what in each of the last cycles, which nobody has heard yet.
        self._under_way: deque[list[tuple[int, str]]] = deque([] for _ in range(team.competition.channel.delay_cycles))
        self.set_mode(Phase.BEFORE_KICK_OFF)
        self.run(_LINE_UP_SECONDS)
        self.set_mode(Phase.PLAY_ON)

    @property
    def ball(self) -> Point:
        return self._ball.position

    @property
    def heroes(self) -> list[int]:
        """The numbers of the players who take themselves for the Hero."""
        return [number for number, player in self.players.items() if player.decision.is_hero]

    @property
    def faults(self) -> list[str]:
        """The tactic's faults so far, each once."""
        return [fault for fault in self._faults_and_warnings() if not is_warning(fault)]

    def position(self, number: int) -> Point:
        return self.players[number].pose.position

    def intent(self, number: int) -> Intent:
        return self.players[number].decision.intent

    def set_mode(self, phase: Phase, ours: bool = False) -> None:
        """Change the play mode. `ours` tells whose restart or goal it is."""
        sided = phase not in (Phase.BEFORE_KICK_OFF, Phase.PLAY_ON, Phase.GAME_OVER)
        self._mode = PlayMode.of(phase, (Side.LEFT if ours else Side.RIGHT) if sided else None)

    def place(self, number: int, at: Point, heading: float = 0.0) -> None:
        self.players[number].pose = Pose(*checked_point(at), heading)

    def place_ball(self, at: Point, rolling_to: Point | None = None) -> None:
        self._ball.position = checked_point(at)
        self._ball.resting_place = checked_point(rolling_to or at)

    def run(self, seconds: float, until: Callable[[], object] = lambda: False, frozen: bool = False) -> float:
        """Play on, and return the seconds after which `until()` was true, or infinity.

        If `frozen`, players think but do not move.
        """
        for cycles in range(1, round(seconds / self._competition.cycle) + 1):
            self._think()
            self._move(frozen)
            self._report_faults()
            if until():
                return cycles * self._competition.cycle
        return math.inf

    def settle(self, rounds: int = 6) -> None:
        """Put everybody where it is going, a few times over, without touching the ball."""
        for _ in range(rounds):
            self.run(1.2 * self._competition.round_seconds, frozen=True)
            for number, player in self.players.items():
                target = player.decision.move.target or player.pose.position
                self.place(number, target, target.bearing_to(self.ball))

    def _faults_and_warnings(self) -> list[str]:
        return list(dict.fromkeys(fault for player in self.players.values() for fault in player.mind.tactic.faults))

    def _report_faults(self) -> None:
        for fault in self._faults_and_warnings():
            if not is_warning(fault):
                if self._strict:
                    raise UserError(fault)
            elif fault_kind(fault) not in self._warned:
                self._warned.add(fault_kind(fault))
                warnings.warn(fault, stacklevel=3)

    def _think(self) -> None:
        self._cycles += 1
        self.time = round(self._cycles * self._competition.cycle, 6)
        game = GameState(self.time, self._mode, 0, 0)
        arriving = self._under_way.popleft()
        said = []
        for number, player in self.players.items():
            _, news = player.mind.listen(_Percept(self.time, game, self._heard_by(number, arriving)))
            player.scheduler.tick(news)
            if player.scheduler.must_think:
                player.decision = player.mind.decide(self._beliefs(number), player.fallen)
                player.scheduler.thought(player.decision)
                if player.decision.say:
                    said.append((number, player.decision.say))
        self._under_way.append(said)

    def _heard_by(self, listener: int, arriving: list[tuple[int, str]]) -> tuple[Heard, ...]:
        """Return the texts that reach one player. As on a server, its own has no direction."""
        heard = []
        for speaker, text in arriving:
            if speaker == listener:
                if self._competition.channel.echo:
                    heard.append(Heard(self._team_name, self.time, None, text))
            elif self._random.random() >= self._loss:
                heard.append(Heard(self._team_name, self.time, 0.0, text))
        return tuple(heard)

    def _beliefs(self, number: int) -> Beliefs:
        """Return the truth, in the form in which a world model gives its estimates."""
        own = self.players[number]
        teammates = tuple(
            Track(other, player.pose.position, player.velocity, fallen=player.fallen, age=0.0)
            for other, player in self.players.items()
            if other != number
        )
        opponents = tuple(
            Track(other, checked_point(at), STILL, fallen=False, age=0.0) for other, at in self.opponents.items()
        )
        ball = Ball(
            position=self.ball,
            height=self._competition.field.ball_radius,
            velocity=self._ball.velocity,
            relative=own.pose.to_local(self.ball),
            resting_place=self._ball.resting_place,
            age=0.0,
            seen_age=0.0,
            uncertainty=_UNCERTAINTY,
        )
        game = Game(self.time, self._mode.phase, ours=self._mode.side is Side.LEFT, our_score=0, their_score=0)
        return Beliefs(self.time, game, own.pose, _UNCERTAINTY, own.velocity, ball, teammates, opponents, _NO_PARTICLES)

    def _move(self, frozen: bool) -> None:
        cycle = self._competition.cycle
        for number, player in self.players.items():
            if frozen or player.fallen:
                player.velocity = STILL
            elif player.carry_out(player.decision.move, self._ball, cycle):
                self.touches.append(Touch(number, self.ball, player.decision.intent))
                self.set_mode(Phase.PLAY_ON)
        self._ball.roll(cycle)
