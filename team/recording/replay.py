"""Running a recording's percepts through new players. They must send the same bytes again."""

from collections.abc import Iterator
from typing import NamedTuple

from agents.player import Player
from basics.errors import UserError
from soccer.play_modes import Side
from team.agent import think
from team.observation.kinds import Configuration, Exchange
from team.recording.configuration import restore_config
from team.recording.reader import Recording


class Replayed(NamedTuple):
    exchange: Exchange
    reply: str | None  # None where a gap in the recording leaves the player's state unknown

    @property
    def same(self) -> bool:
        return self.reply == self.exchange.reply


def replay(recording: Recording, run_code: bool = False) -> Iterator[Replayed]:
    """Yield each recorded exchange with a new player's reply to it.

    An exchange in which the recorded player failed is skipped, and the player restarts as it did in the recording.
    """
    configs = {each.generation: restore_config(each, run_code) for each in recording.read(Configuration)}
    players: dict[int, tuple[Player, Exchange]] = {}
    for exchange in recording.read(Exchange):
        player, previous = players.pop(exchange.number, (None, exchange))
        if exchange.reply is None:
            continue
        config = configs.get(exchange.generation)
        if config is None or (exchange.step > 0 and (player is None or exchange.step != previous.step + 1)):
            yield Replayed(exchange, None)
            continue
        if exchange.number not in config.robot_types or exchange.side not in ("left", "right"):
            raise UserError(f"{recording.path} is damaged: it has a player that cannot exist.")
        settings = config.player(exchange.number)
        if player is None or exchange.step == 0:
            player = Player(exchange.number, Side(exchange.side), settings, exchange.seed)
        elif exchange.generation != previous.generation:
            player.reconfigure(settings)
        players[exchange.number] = player, exchange
        percepts = [config.platform.decode(text.encode("latin-1", "replace")) for text in exchange.percepts]
        reply = config.platform.encode(think(player, percepts), Side(exchange.side))
        yield Replayed(exchange, reply.decode("latin-1"))
