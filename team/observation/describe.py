"""From a player's own values to observations, which share no memory with the player."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

from agents.beliefs import Ball, Beliefs
from agents.decisions.decision import Decision
from agents.intents import KickBall
from soccer.play_modes import Side
from team.observation.kinds import Observation, PackedSnapshot, Snapshot
from team.observation.plain import pack, tagged, unpack

if TYPE_CHECKING:  # the inspector's process unpacks snapshots, and has no use for a player
    from agents.player import Player

SHOWN_PARTICLES = 24

_CLOSE_TO_BALL = 1.5  # metres, from which a player may touch the ball before its next regular snapshot
_BALL_NEWS = 0.5  # metres by which a team-mate's word must move the ball, to count as a change


class _Mind(NamedTuple):
    beliefs: Beliefs
    decision: Decision
    intent: dict[str, Any]
    posture: str
    kick_began: float | None
    lining_up: bool


def describe_mind(time: float, number: int, side: Side, player: "Player", footwork: "Footwork") -> PackedSnapshot:
    beliefs, decision = player.beliefs, player.decision
    sample = beliefs.particles[:: max(1, math.ceil(len(beliefs.particles) / SHOWN_PARTICLES))]
    mind = _Mind(
        beliefs=beliefs._replace(particles=sample),
        decision=decision,
        intent=tagged(decision.intent),
        posture=player.robot.body.posture.value,
        kick_began=footwork.kick_began,
        lining_up=footwork.lining_up,
    )
    return PackedSnapshot(time, number, side.value, pack(mind))


def unpacked(observation: Observation) -> Observation:
    """A packed snapshot as a `Snapshot`. Any other observation stays as it is."""
    if not isinstance(observation, PackedSnapshot):
        return observation
    beliefs, decision, intent, posture, kick_began, lining_up = unpack(observation.values, _Mind).values()
    decision["move"]["intent"] = intent
    teammates, opponents = (
        [[track["number"], *track["position"], track["fallen"], track["age"]] for track in beliefs[team]]
        for team in ("teammates", "opponents")
    )
    return Snapshot(
        observation.time,
        observation.number,
        observation.side,
        beliefs["game"],
        beliefs["pose"],
        beliefs["uncertainty"],
        posture,
        beliefs["ball"],
        teammates,
        opponents,
        beliefs["particles"],
        decision,
        kick_began,
        lining_up,
    )


class Footwork:
    """Notices when one player changes its mind on the ball, so that a snapshot can be taken in that very cycle.

    That is when it sets off for the ball or leaves it, when it makes a new choice close to the ball, and when it begins
    a kick from standing. Such a kick runs to its end, whatever the player decides meanwhile.
    """

    def __init__(self) -> None:
        self.kick_began: float | None = None
        self.lining_up = False
        self.is_at_a_kick = False  # it wants a kick from standing, or is making one
        self._wants_kick = False
        self._decision: Decision | None = None

    def has_changed(self, time: float, player: "Player") -> bool:
        """Call after each new decision, and after each answer while `is_at_a_kick`."""
        before, now = self._decision, player.decision
        changed = False
        if now is not before:
            self._decision = now
            self._wants_kick = isinstance(now.move.intent, KickBall) and not player.robot.abilities.agile
            self.is_at_a_kick |= self._wants_kick
            changed = before is None or _differ_on_the_ball(before, now, player.beliefs.ball)
        if not self.is_at_a_kick:
            return changed
        status = player.robot.status()
        committed = status.kicking and status.busy
        lining_up = self._wants_kick and not (status.kicking or status.running)
        changed |= lining_up != self.lining_up or committed != (self.kick_began is not None)
        self.lining_up = lining_up
        self.is_at_a_kick = self._wants_kick or committed
        if not committed:
            self.kick_began = None
        elif self.kick_began is None:
            self.kick_began = time
        return changed


def _differ_on_the_ball(before: Decision, now: Decision, ball: Ball | None) -> bool:
    if now.reason.cause is not before.reason.cause or now.is_hero != before.is_hero:
        return True
    if now.reason.goes_for_ball and now.reason != before.reason:
        return True
    if now.move.choice is before.move.choice and now.move.activity is before.move.activity:
        return False
    return ball is not None and ball.relative.length <= _CLOSE_TO_BALL


class Hearsay:
    """Notices when one player takes something up from its team-mates' messages."""

    def __init__(self, number: int) -> None:
        self._number = number
        self._decision: Decision | None = None
        self._ball: Ball | None = None

    def changes(self, player: "Player") -> dict[str, Any] | None:
        """Since the last call. Call it after each answer."""
        before, known = self._decision, self._ball
        now, ball = self._decision, self._ball = player.decision, player.beliefs.ball
        if before is None or (now is before and ball is known):
            return None
        changed: dict[str, Any] = {}
        if now.consensus.hero != before.consensus.hero:
            changed["hero"] = now.consensus.hero
        if now.consensus.roles[self._number - 1] != before.consensus.roles[self._number - 1]:
            changed["role"] = now.consensus.roles[self._number - 1]
        if now.announced and (not before.announced or now.announced.receiver != before.announced.receiver):
            changed["pass"] = now.announced.receiver
        if ball and ball.age < ball.seen_age and (not known or ball.position.distance_to(known.position) > _BALL_NEWS):
            changed["ball"] = [round(float(axis), 2) for axis in ball.position]
        return changed or None
