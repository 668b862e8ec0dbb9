"""From a player's own values to observations, which share no memory with the player."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

from agents.beliefs import Ball, Beliefs
from agents.decisions.decision import Decision
from soccer.play_modes import Side
from team.observation.kinds import Observation, PackedSnapshot, Snapshot
from team.observation.plain import pack, tagged, unpack

if TYPE_CHECKING:  # the inspector's process unpacks snapshots, and has no use for a player
    from agents.player import Player

SHOWN_PARTICLES = 24

_BALL_NEWS = 0.5  # metres by which a team-mate's word must move the ball, to count as a change


class _Mind(NamedTuple):
    beliefs: Beliefs
    decision: Decision
    intent: dict[str, Any]
    posture: str


def describe_mind(time: float, number: int, side: Side, player: "Player") -> PackedSnapshot:
    beliefs, decision = player.beliefs, player.decision
    sample = beliefs.particles[:: max(1, math.ceil(len(beliefs.particles) / SHOWN_PARTICLES))]
    mind = beliefs._replace(particles=sample), decision, tagged(decision.intent), player.robot.body.posture
    return PackedSnapshot(time, number, side.value, pack(mind))


def unpacked(observation: Observation) -> Observation:
    """A packed snapshot as a `Snapshot`. Any other observation stays as it is."""
    if not isinstance(observation, PackedSnapshot):
        return observation
    beliefs, decision, intent, posture = unpack(observation.values, _Mind).values()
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
    )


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
