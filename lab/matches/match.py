"""A match in one process, with no sockets: our Players on the arena's Simulation. One seed always gives one match."""

import math
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple, TypeAlias

from agents.player import Player
from agents.settings import PlayerSettings
from arena.monitor import monitor_log
from arena.referee.game import Rules
from arena.roster import Refused
from arena.simulation import Simulation
from basics.errors import UserError
from basics.progress import progress
from comms.action import Action
from soccer.play_modes import PlayMode, Side

Team: TypeAlias = Mapping[int, PlayerSettings]  # by shirt number; empty for nobody

HALF_SECONDS = 300.0
LINE_UP_SECONDS = 3.0  # before each kick-off of a half, to beam and to find the way


class Result(NamedTuple):
    score: tuple[int, int]  # left, right
    game_seconds: float
    wall_seconds: float


class Seat(NamedTuple):
    side: Side
    number: int
    player: Player


class Match:
    """Robots are known by their slot in `simulation`. Between two steps, anything may be looked at or changed."""

    def __init__(self, left: Team, right: Team, seed: int = 1, rules: Rules | None = None) -> None:
        if {each.team_name for each in left.values()} & {each.team_name for each in right.values()}:
            raise UserError("The two teams have the same name. Give one of them another.")
        self.simulation = Simulation(seed, rules or Rules(kick_off_after=LINE_UP_SECONDS))
        self.seats: dict[int, Seat] = {}
        for number, settings in (*left.items(), *right.items()):
            self._join(number, settings, seed)
        self.percepts = self.simulation.step({})  # what the players will answer in the next step
        self.actions: dict[int, Action] = {}  # their answers in the last

    def step(self) -> None:
        self.actions = {slot: seat.player.step(self.percepts[slot]) for slot, seat in self.seats.items()}
        self.percepts = self.simulation.step(self.actions)

    def team(self, side: Side) -> dict[int, Seat]:
        return {slot: seat for slot, seat in self.seats.items() if seat.side is side}

    def disconnect(self, slot: int) -> None:
        del self.seats[slot]
        self.simulation.leave(slot)

    def _join(self, number: int, settings: PlayerSettings, seed: int) -> None:
        try:
            slot = self.simulation.join(settings.team_name, number, settings.robot_type)
        except Refused as error:
            raise UserError(f"Number {number} of {settings.team_name} cannot join: {error}") from None
        side = self.simulation.side(slot)
        self.seats[slot] = Seat(side, number, Player(number, side, settings, seed * 100 + slot))


def play_match(
    left: Team,
    right: Team,
    duration: float = 2 * HALF_SECONDS,
    seed: int = 1,
    log: Path | None = None,
    observer: Callable[[Match], None] | None = None,
) -> Result:
    """Play `duration` seconds of game time, and call `observer` after every cycle.

    The second half starts at 300 s, or half way through a longer match. `log` is a monitor log to write.
    """
    started = time.perf_counter()
    match = Match(left, right, seed, Rules(max(HALF_SECONDS, duration / 2), LINE_UP_SECONDS))
    game, shown = match.simulation.game_state, 0
    with monitor_log(match.simulation, log) as record, progress("Match", math.ceil(duration)) as advance:
        while game.time < duration and game.mode is not PlayMode.GAME_OVER:
            match.step()
            record()
            if observer:
                observer(match)
            game = match.simulation.game_state
            if game.time >= shown + 1:
                shown += 1
                advance(note=f"{game.score_left}:{game.score_right}")
    return Result((game.score_left, game.score_right), game.time, time.perf_counter() - started)
