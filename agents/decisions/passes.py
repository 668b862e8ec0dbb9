"""Announced passes. The receiver sets off when it hears of one, and is the Hero as soon as the ball is on its way."""

from agents.beliefs import Ball
from agents.decisions.decision import Move
from agents.situation import Situation
from comms.say.message import Message, Pass
from soccer.geometry import Point

_LIFE_ROUNDS = 2  # that an announcement holds: one in which the ball is played, and one for the votes to follow
_MISS_SHARE = 0.4  # of a pass's length; a ball that will stop nearer to the target is on its way there


def pass_to_announce(situation: Situation, move: Move) -> Pass | None:
    """Return the pass that the Hero is about to play, unless it is too short to be worth telling."""
    choice, settings = move.choice, situation.settings.passes
    if choice is None or not choice.receiver or choice.seconds > settings.announce_within:
        return None
    target = situation.field.nearest_inside(choice.target)
    return Pass(choice.receiver, target) if target.distance_to(situation.ball) >= settings.shortest else None


class Announcement:
    """The last pass that this player has heard of."""

    def __init__(self, round_seconds: float) -> None:
        self._life = _LIFE_ROUNDS * round_seconds
        self._next_turn = 1.5 * round_seconds  # within which a message is its sender's next one
        self._pass: Pass | None = None
        self._passer = 0
        self._origin = Point(0.0, 0.0)  # where the ball lay
        self._heard_at = 0.0

    def hear(self, time: float, message: Message) -> None:
        if message.announced is not None and message.position is not None:
            self._pass = message.announced
            self._passer = message.sender
            self._heard_at = time
            self._origin = message.ball or message.position
        elif message.fields is not None and message.sender == self._passer and time - self._heard_at < self._next_turn:
            self._heard_at = time  # a tactic's fields take every second turn from a pass that still stands

    def in_force(self, time: float) -> Pass | None:
        return self._pass if time - self._heard_at < self._life else None

    def hero(self, time: float, elected: int, ball: Ball | None) -> int:
        """Return the `elected` player, or the receiver if the votes name the passer although the ball has left."""
        announced = self.in_force(time)
        if announced is None or elected != self._passer or ball is None:
            return elected
        length = self._origin.distance_to(announced.target)
        on_its_way = ball.resting_place.distance_to(announced.target) < _MISS_SHARE * length
        return announced.receiver if on_its_way else elected
