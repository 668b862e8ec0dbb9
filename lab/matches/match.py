"""A match in one process, with no sockets: our Players on a `Simulator`. One seed always gives one match."""

import math
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from agents.player import Player, step_together
from agents.settings import PlayerSettings
from arena.ports.server import warm_up
from arena.referee.game import MatchOptions
from basics.errors import UserError
from basics.extras import require
from basics.garbage import collect_seldom
from basics.progress import progress
from comms.action import Action
from comms.monitor.snapshot import Triple
from lab.matches.arena_simulator import ArenaSimulator
from lab.matches.faults import distinct_faults
from lab.matches.simulator import Simulator
from soccer.competition import Competition
from soccer.competitions import MUJOCO, SIMSPARK
from soccer.geometry import Pose
from soccer.play_modes import PlayMode, Side
from team.processes.warming import warm_team
from team.recording.in_process import record_match
from team.settings.config import TeamConfig

Team: TypeAlias = Mapping[int, PlayerSettings]  # by shirt number; empty for nobody
S = TypeVar("S", bound=Simulator, covariant=True)

HALF_SECONDS = SIMSPARK.rules.half_seconds
LINE_UP_SECONDS = 3.0  # before each kick-off of a half, to beam and to find the way
# The MuJoCo server has no noise, so all its matches between two teams would be copies of one. Robots are therefore
# set down up to this many metres from their places, as SimSpark's own beam does.
MUJOCO_PLACE_NOISE = 0.05

_warm_platforms: set[str] = set()


class Result(NamedTuple):
    score: tuple[int, int]  # left, right
    game_seconds: float
    wall_seconds: float


class Placement(NamedTuple):
    ball: Triple
    robots: Mapping[tuple[Side, int], Pose]  # by side and number


class Entrant(NamedTuple):
    side: Side
    number: int
    player: Player


class SimulatedMatch(Generic[S]):
    """Our players on a simulator. Robots are known by their slot. Between two steps, anything may be changed."""

    def __init__(self, simulation: S, left: Team, right: Team, seed: int, start: Placement | None = None) -> None:
        """Join both teams. The match begins before the kick-off, or in open play at `start` if that is given."""
        if {each.team_name for each in left.values()} & {each.team_name for each in right.values()}:
            raise UserError("The two teams have the same name. Give one of them another.")
        self.simulation = simulation
        self.seats: dict[int, Entrant] = {}
        self._observers: list[Callable[[Mapping[int, Any]], None]] = []  # each gets the percepts just answered
        for number, settings in (*left.items(), *right.items()):
            self._join(number, settings, seed)
        if start:
            for slot, seat in self.seats.items():
                simulation.stand_robot(slot, start.robots[seat.side, seat.number])
            simulation.place_ball(start.ball, (0.0, 0.0, 0.0))
            simulation.set_play_mode(PlayMode.PLAY_ON)
        self.percepts = simulation.step({})  # what the players will answer in the next step
        self.actions: dict[int, Action] = {}  # their answers in the last

    def step(self, hold: bool = False) -> None:
        """Play one cycle. With `hold`, the players look, listen and vote, but stand still."""
        answered = self.percepts
        players = [seat.player for seat in self.seats.values()]
        actions = step_together(players, [answered[slot] for slot in self.seats], hold)
        self.actions = dict(zip(self.seats, actions, strict=True))
        self.percepts = self.simulation.step(self.actions)
        for observe in self._observers:
            observe(answered)

    def team(self, side: Side) -> dict[int, Entrant]:
        return {slot: seat for slot, seat in self.seats.items() if seat.side is side}

    @property
    def faults(self) -> tuple[str, ...]:
        """What has gone wrong in users' tactics, each once."""
        return distinct_faults(fault for seat in self.seats.values() for fault in seat.player.faults)

    def failed_calls(self, side: Side) -> int:
        """Count the calls of that team's tactic that have raised, hung or given a wrong answer."""
        return sum(seat.player.failed_calls for seat in self.team(side).values())

    def disconnect(self, slot: int) -> None:
        del self.seats[slot]
        self.simulation.leave(slot)

    @contextmanager
    def recording(self, folder: Path, config: TeamConfig, side: Side) -> Iterator[None]:
        """Record the steps of this block for the inspector, from the view of the team on `side`."""

        def observe(answered: Mapping[int, Any]) -> None:
            seats = self.team(side).items()
            turns = [(seat.number, seat.player, answered[slot], self.actions[slot]) for slot, seat in seats]
            recorder.observe(turns, self.simulation.snapshot)

        with record_match(folder, config, side) as recorder:
            self._observers.append(observe)
            try:
                yield
            finally:
                self._observers.remove(observe)

    def _join(self, number: int, settings: PlayerSettings, seed: int) -> None:
        try:
            slot = self.simulation.join(settings.team_name, number, settings.robot_type)
        except UserError as error:
            raise UserError(f"Number {number} of {settings.team_name} cannot join: {error}") from None
        side = self.simulation.side(slot)
        self.seats[slot] = Entrant(side, number, Player(number, side, settings, seed * 100 + slot))


class Match(SimulatedMatch[ArenaSimulator]):
    """A match on the arena, whose referee and physics are open to view."""

    def __init__(self, left: Team, right: Team, seed: int = 1, rules: MatchOptions | None = None) -> None:
        super().__init__(ArenaSimulator(seed, rules or MatchOptions(kick_off_after=LINE_UP_SECONDS)), left, right, seed)


def new_simulator(
    competition: Competition, seed: int, half_seconds: float, kick_off_after: float | None = None
) -> Simulator:
    """Return the competition's simulator.

    Each half kicks off after `kick_off_after` seconds. With None, play waits for `set_play_mode`.
    """
    if competition.name != MUJOCO.name:
        return ArenaSimulator(seed, MatchOptions(half_seconds, kick_off_after))
    require("mujoco")
    from lab.matches.mujoco.simulator import MujocoSimulator

    return MujocoSimulator(seed, half_seconds, kick_off_after, MUJOCO_PLACE_NOISE)


def warm_match(*configs: TeamConfig) -> None:
    """Compile all that a match between these teams will call. A process does so once for each platform."""
    for config in configs:
        if (name := config.competition.name) not in _warm_platforms:
            warm_team(config, also=warm_up if name == SIMSPARK.name else lambda: None)
            _warm_platforms.add(name)
            collect_seldom()


def new_match(left: Team, right: Team, duration: float, seed: int) -> SimulatedMatch[Simulator]:
    """Return a match on the teams' platform. Half-time is when the rules say, or half way through a longer match."""
    competition = next((each.platform.competition for each in (*left.values(), *right.values())), SIMSPARK)
    half_seconds = max(competition.rules.half_seconds, duration / 2)
    return SimulatedMatch(new_simulator(competition, seed, half_seconds, LINE_UP_SECONDS), left, right, seed)


def play_cycles(match: SimulatedMatch[Simulator], duration: float, log: Path | None = None) -> Iterator[float]:
    """Play `duration` seconds of game time, and yield the game's time after every cycle. `log` is a monitor log."""
    game = match.simulation.game_state
    with match.simulation.log(log) as write_log:
        while game.time < duration and game.mode is not PlayMode.GAME_OVER:
            match.step()
            write_log()
            game = match.simulation.game_state
            yield game.time


def play_match(
    left: Team,
    right: Team,
    duration: float = 2 * HALF_SECONDS,
    seed: int = 1,
    log: Path | None = None,
    observer: Callable[[Any], None] | None = None,
    record: tuple[Path, TeamConfig] | None = None,
) -> Result:
    """Play a whole match, and show its progress. `observer` is called with the match after every cycle.

    `record` is a folder for a recording of the left team, and that team's configuration.
    """
    started = time.perf_counter()
    shown = 0  # game seconds that the progress bar has counted
    match = new_match(left, right, duration, seed)
    recording = match.recording(*record, Side.LEFT) if record else nullcontext()
    with recording, progress("Match", math.ceil(duration)) as advance:
        for now in play_cycles(match, duration, log):
            if observer:
                observer(match)
            if now >= shown + 1:
                shown += 1
                advance(note=f"{match.simulation.game_state.score_left}:{match.simulation.game_state.score_right}")
    game = match.simulation.game_state
    return Result((game.score_left, game.score_right), game.time, time.perf_counter() - started)
