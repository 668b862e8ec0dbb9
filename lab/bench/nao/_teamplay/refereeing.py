"""Restarts and fouls, by the referee's own records."""

from arena.referee.game import LONG_AGO, SECOND, Game, Kick
from comms.monitor.snapshot import FoulKind
from soccer.field import GOAL_HALF_WIDTH, GOAL_HEIGHT, HALF_LENGTH
from soccer.play_modes import Phase, PlayMode, Side

_NO_RESTART = (Phase.BEFORE_KICK_OFF, Phase.PLAY_ON, Phase.GOAL, Phase.GAME_OVER, Phase.PASS)


class RestartLog:
    """Counts the restarts that some teams were awarded, and those that they took legally.

    A restart is legal if it is played before the drop ball, and then neither touched twice nor put straight into a
    goal where that is forbidden. One that the end of a half cuts short does not count.
    """

    def __init__(self, *sides: Side) -> None:
        self.awarded = self.legal = 0
        self._sides = sides
        self._mode = PlayMode.BEFORE_KICK_OFF
        self._taker: Side | None = None  # of the last restart, until play stops again
        self._kick: Kick | None = None
        self._banned = False

    def watch(self, game: Game) -> None:
        """Follow the game. Call this after every cycle."""
        last = self._mode
        self._mode = game.mode
        if game.mode is not last:
            if self._taker is not None and self._is_punishment(game, self._taker):
                self.legal -= 1
            self._taker = None
            if last.phase not in _NO_RESTART and last.side in self._sides and game.mode is PlayMode.PLAY_ON:
                self.awarded += 1
                if game.kick is not None:
                    self.legal += 1
                    self._taker = last.side
        self._kick = game.kick
        self._banned = game.kick_off_ban is not None

    def _is_punishment(self, game: Game, taker: Side) -> bool:
        if game.mode.side is taker or game.mode.phase is Phase.GOAL:
            return False
        x, y = game.ball.position
        in_goal = abs(x) >= HALF_LENGTH and abs(y) < GOAL_HALF_WIDTH and game.ball.height < GOAL_HEIGHT
        return game.mode.phase is Phase.FREE_KICK or (in_goal and (self._kick is not None or self._banned))


class FoulLog:
    """Counts the fouls that tactics can avoid. Each counts once, though the referee records it while it lasts."""

    def __init__(self) -> None:
        self.counts = dict.fromkeys((FoulKind.CHARGING, FoulKind.TOUCHING, FoulKind.ILLEGAL_DEFENCE), 0)
        self._read = 0
        self._last_recorded: dict[tuple[FoulKind, Side, int], int] = {}

    def watch(self, game: Game) -> None:
        """Count the new fouls. Call this after every cycle."""
        for _, kind, side, number in game.fouls[self._read :]:
            if kind in self.counts and game.time - self._last_recorded.get((kind, side, number), LONG_AGO) > SECOND:
                self.counts[kind] += 1
            self._last_recorded[kind, side, number] = game.time
        self._read = len(game.fouls)
