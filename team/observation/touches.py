"""Ties each touch of the ball, which only the truth shows, to the decision that its player had recorded."""

from collections import defaultdict, deque
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from agents.intents import AT_THE_BALL
from comms.monitor.ball_play import Stroke
from soccer.geometry import Point
from soccer.play_modes import Side
from team.observation.kinds import Snapshot, Touch

_INTENTS_AT_THE_BALL = frozenset(intent.__name__ for intent in AT_THE_BALL)
_REMEMBERED_SNAPSHOTS = 100  # of each player, which last some seconds longer than a kick takes
_STALE_SECONDS = 1.0  # after which a snapshot no longer tells what its player was doing
_FOLLOW_THROUGH_SECONDS = 0.3  # for which a leg swings on after its player has turned to something else


class TouchCause(StrEnum):
    CHOICE = "choice"  # the player had weighed its options, and carried out the one that it chose
    ORDER = "order"  # it played the ball without weighing: as its tactic's intent said, or as a shoot-out demands
    LINING_UP = "lining_up"  # it had made a choice, but touched the ball before its kick began
    FALLEN = "fallen"
    NO_CHOICE = "no_choice"  # it did not mean to play the ball
    OPPONENT = "opponent"
    UNRECORDED = "unrecorded"  # there is no snapshot of this team-mate at that time


_MEANT = (TouchCause.CHOICE, TouchCause.ORDER)


class _Intention(NamedTuple):
    """The part of a snapshot that can explain a touch."""

    time: float
    cause: TouchCause  # that a touch would have now
    target: Point | None  # for the ball, in the team's frame
    kick: str | None
    kick_began: float | None


class Intentions:
    """What our players have lately meant to do with the ball."""

    def __init__(self) -> None:
        self.side: Side | None = None  # ours, once a player has told it
        self._by_number: dict[int, deque[_Intention]] = defaultdict(lambda: deque(maxlen=_REMEMBERED_SNAPSHOTS))

    def add(self, mind: Snapshot) -> None:
        self.side = Side(mind.side)
        self._by_number[mind.number].append(_intention_in(mind))

    def explain(self, stroke: Stroke, time: float) -> Touch:
        """Return `stroke`, which happened at `time` on the team's clock, with the decision that led to it."""
        side, number = stroke.shirt
        intention = self._behind_touch(number, time) if side is self.side else None
        unknown = TouchCause.UNRECORDED if side is self.side else TouchCause.OPPONENT
        target = intention.target if intention else None
        return Touch(
            time=time,
            side=side.value,
            number=number,
            place=_rounded(stroke.place),
            speed=round(stroke.speed, 2),
            end=_rounded(stroke.end),
            ending=stroke.ending.value,
            next_by=(stroke.next_shirt.side.value, stroke.next_shirt.number) if stroke.next_shirt else None,
            cause=(intention.cause if intention else unknown).value,
            decided_at=intention.time if intention else None,
            meant=[side.sign * target.x, side.sign * target.y] if target else None,
            kick=intention.kick if intention and intention.cause in _MEANT else None,
        )

    def _behind_touch(self, number: int, time: float) -> _Intention | None:
        """Return the player's last intention before `time`, or the one with which it began the kick under way."""
        earlier = [each for each in self._by_number[number] if each.time < time]
        if not earlier or time - earlier[-1].time > _STALE_SECONDS:
            return None
        last = earlier[-1]
        if last.kick_began is None and last.cause in (TouchCause.NO_CHOICE, TouchCause.LINING_UP):
            last = _followed_through(earlier, time) or last
        return next((each for each in earlier if each.time == last.kick_began), last)


def _followed_through(intentions: list[_Intention], time: float) -> _Intention | None:
    """Return the intention to play the ball that ended so shortly before `time` that its leg may still be swinging."""
    for before, after in reversed(list(pairwise(intentions))):
        if before.cause in _MEANT and time - after.time < _FOLLOW_THROUGH_SECONDS:
            return before
    return None


def _intention_in(mind: Snapshot) -> _Intention:
    move = mind.decision["move"]
    intent = move["intent"]
    plays_ball = intent["kind"] in _INTENTS_AT_THE_BALL
    target = Point(*intent["target"]) if plays_ball and None not in intent["target"] else None
    if mind.posture != "upright":
        cause, target = TouchCause.FALLEN, None
    elif not plays_ball:
        cause = TouchCause.ORDER if intent["kind"] == "Perform" else TouchCause.NO_CHOICE
    elif mind.lining_up:
        cause = TouchCause.LINING_UP
    else:
        cause = TouchCause.CHOICE if move["choice"] else TouchCause.ORDER
    return _Intention(mind.time, cause, target, mind.kick, mind.kick_began)


def _rounded(point: Point) -> list[float]:
    return [round(point.x, 2), round(point.y, 2)]
