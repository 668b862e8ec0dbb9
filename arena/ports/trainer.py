"""Obeys trainer commands, which arrive on the monitor port and set up situations. docs/arena.md lists them.

The protocol has no reply, so a command that cannot be obeyed is logged and skipped.
"""

import math
from collections.abc import Callable
from typing import TypeAlias

from arena.ports.log import log
from arena.referee import placement
from arena.referee.game import Footballer
from arena.simulation import Simulation
from basics.errors import printable
from comms import sexpr
from comms.simspark.command_reader import arguments_by_name, finite_numbers
from soccer.play_modes import PlayMode, Side

MAX_VALUE = 1000.0  # the largest number in a command, be it metres, metres per second, degrees or goals

Arguments: TypeAlias = list[sexpr.Expression]

_SIDES = {side.value.title(): side for side in Side}
_MODES = {mode.value: mode for mode in PlayMode}


class _Invalid(Exception):
    """A command cannot be obeyed. The message says why."""


class Trainer:
    def __init__(self, simulation: Simulation, remove_robot: Callable[[int], None]) -> None:
        self.wants_full_frame = self.wants_to_quit = False
        self._simulation = simulation
        self._selected: Footballer | None = None
        self._commands: dict[str, Callable[[Arguments], None]] = {
            "kickOff": lambda arguments: simulation.kick_off(_SIDES.get(_word(arguments))),
            "playMode": self._play_mode,
            "dropBall": lambda _: simulation.drop_ball(),
            "ball": self._ball,
            "agent": self._agent,
            "select": self._select,
            "kill": lambda arguments: remove_robot(self._slot(arguments)),
            "repos": self._put_beside_field,
            "time": self._time,
            "score": self._score,
            "reqfullstate": self._request_full_frame,
            "getAck": lambda _: None,
            "killsim": self._quit,
        }

    @property
    def selected_slot(self) -> int | None:
        return next((slot for slot, each in self._simulation.roster.players.items() if each is self._selected), None)

    def obey(self, payload: bytes) -> None:
        """Carry out the commands in one frame. Only the first that fails is logged."""
        problems = []
        for command in sexpr.parse(payload):
            name = _word(command) if isinstance(command, list) else ""
            try:
                if name not in self._commands:
                    raise _Invalid("There is no such command.")
                self._commands[name](list(command[1:]))
            except _Invalid as problem:
                problems.append((printable(name, 30), str(problem)))
        if problems:
            log.warning("skipped a trainer command", command=problems[0][0], reason=problems[0][1])

    def _play_mode(self, arguments: Arguments) -> None:
        if _word(arguments) not in _MODES:
            raise _Invalid(f"There is no play mode '{printable(_word(arguments), 30)}'.")
        self._simulation.set_play_mode(_MODES[_word(arguments)])

    def _ball(self, arguments: Arguments) -> None:
        fields = arguments_by_name(arguments)
        position, velocity = (_numbers(fields, name, 3) if name in fields else None for name in ("pos", "vel"))
        self._simulation.place_ball(position, velocity)

    def _agent(self, arguments: Arguments) -> None:
        slot, fields = self._slot(arguments), arguments_by_name(arguments)
        if not fields:
            player = self._simulation.roster.players[slot]
            self._simulation.place_robot(slot, (*placement.set_back(player, player.position), player.height))
        if "pos" in fields:
            self._simulation.place_robot(slot, _numbers(fields, "pos", 3))
        if "move" in fields:
            *position, degrees = _numbers(fields, "move", 4)
            self._simulation.place_robot(slot, position, math.radians(degrees + 90))

    def _select(self, arguments: Arguments) -> None:
        """Select the robot that is named. With no name, select the next one, and after the last one none."""
        players, fields = self._simulation.roster.players, arguments_by_name(arguments)
        if "unum" not in fields:
            ring = [None, *players.values()]
            self._selected = ring[(ring.index(self._selected) + 1 if self._selected in ring else 1) % len(ring)]
        else:
            self._selected = None if _numbers(fields, "unum", 1) == [-1] else players[self._slot(arguments)]

    def _put_beside_field(self, arguments: Arguments) -> None:
        slot = self._slot(arguments)
        place = placement.place_beside_field(self._simulation.game, self._simulation.roster.players[slot])
        self._simulation.place_robot(slot, (*place, 1.0))

    def _time(self, arguments: Arguments) -> None:
        (seconds,) = finite_numbers(arguments, 1) or [-1]
        if not 0 <= seconds <= 1e6:
            raise _Invalid("Expected a time from 0 to a million seconds.")
        self._simulation.set_time(seconds)

    def _score(self, arguments: Arguments) -> None:
        left, right = (_numbers(arguments_by_name(arguments), side.value, 1)[0] for side in Side)
        if min(left, right) < 0:
            raise _Invalid("A score cannot be negative.")
        self._simulation.set_score(int(left), int(right))

    def _request_full_frame(self, _: Arguments) -> None:
        self.wants_full_frame = True

    def _quit(self, _: Arguments) -> None:
        self.wants_to_quit = True

    def _slot(self, arguments: Arguments) -> int:
        """Return the slot of the robot that the command names, or else of the selected one."""
        fields, slot = arguments_by_name(arguments), self.selected_slot
        if "unum" in fields or "team" in fields:
            side = _SIDES.get(_word(fields.get("team", [])))
            slot = self._simulation.roster.find(side, int(_numbers(fields, "unum", 1)[0])) if side else None
        if slot is None:
            raise _Invalid("There is no such robot. Name one as (unum 1) (team Left), or select one.")
        return slot


def _word(arguments: Arguments) -> str:
    return arguments[0] if arguments and isinstance(arguments[0], str) else ""


def _numbers(fields: dict[str, Arguments], name: str, count: int) -> list[float]:
    values = finite_numbers(fields.get(name, []), count)
    if values is None or max(map(abs, values)) > MAX_VALUE:
        raise _Invalid(f"Expected ({name}{' N' * count}) with numbers from -{MAX_VALUE:g} to {MAX_VALUE:g}.")
    return values
