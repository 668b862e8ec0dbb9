"""Passes over say. The Hero announces one, its receiver sets off, and is the Hero as soon as the ball is on its way."""

from agents.beliefs import Ball
from agents.decisions.decision import Move
from agents.situation import Situation
from comms.say.message import Message, Pass
from soccer.geometry import Point

_LIFE_ROUNDS = 2  # of an announcement: one in which the ball is played, and one for the votes to follow it


def pass_to_announce(situation: Situation, move: Move) -> Pass | None:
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
        self._passer, self._origin, self._heard_at = 0, Point(0.0, 0.0), 0.0

    def hear(self, time: float, message: Message) -> None:
        if message.announced is not None and message.position is not None:
            self._pass, self._passer, self._heard_at = message.announced, message.sender, time
            self._origin = message.ball or message.position
        elif message.fields is not None and message.sender == self._passer and time - self._heard_at < self._next_turn:
            self._heard_at = time  # a tactic's fields take every second turn from a pass that still stands

    def in_force(self, time: float) -> Pass | None:
        return self._pass if time - self._heard_at < self._life else None

    def hero(self, time: float, elected: int, ball: Ball | None) -> int:
        """The receiver, while the votes still name the passer although the ball has left for the target."""
        announced = self.in_force(time)
        if announced is None or elected != self._passer or ball is None:
            return elected
        length = self._origin.distance_to(announced.target)
        return announced.receiver if ball.resting_place.distance_to(announced.target) < 0.4 * length else elected
