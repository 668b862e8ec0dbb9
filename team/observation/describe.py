"""Making a snapshot of a player's beliefs and decision, which shares no memory with the player.

The player only packs its values, which takes microseconds. Whoever wants the snapshot unpacks them, later or elsewhere.
"""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

from agents.beliefs import Beliefs
from agents.decisions.decision import Decision
from soccer.play_modes import Side
from team.observation.kinds import Observation, PackedSnapshot, Snapshot
from team.observation.plain import pack, tagged, unpack

if TYPE_CHECKING:  # the inspector's process unpacks snapshots, and has no use for a player
    from agents.player import Player

SHOWN_PARTICLES = 24


class KickState(NamedTuple):
    """How far a player has got with a kick. A `Snapshot` has the same fields."""

    lining_up: bool = False  # it wants to kick, but no foot is on its way to the ball yet
    kick: str | None = None  # the motion that it has asked for, in words, such as "long strike"
    kick_began: float | None = None  # the time at which it began a kick that it cannot break off


class _Mind(NamedTuple):
    beliefs: Beliefs
    decision: Decision
    intent: dict[str, Any]  # the decision's, with the name of its type
    posture: str
    kick_state: KickState


def describe_mind(time: float, number: int, side: Side, player: "Player", kick_state: KickState) -> PackedSnapshot:
    beliefs, decision = player.beliefs, player.decision
    stride = max(1, math.ceil(len(beliefs.particles) / SHOWN_PARTICLES))
    mind = _Mind(
        beliefs=beliefs._replace(particles=beliefs.particles[::stride]),
        decision=decision,
        intent=tagged(decision.intent),
        posture=player.robot.body.posture.value,
        kick_state=kick_state,
    )
    return PackedSnapshot(time, number, side.value, pack(mind))


def unpacked(observation: Observation) -> Observation:
    """Turn a packed snapshot into a `Snapshot`. Any other observation is returned as it is."""
    if not isinstance(observation, PackedSnapshot):
        return observation
    mind = unpack(observation.values, _Mind)
    beliefs, decision = mind["beliefs"], mind["decision"]
    decision["move"]["intent"] = mind["intent"]
    return Snapshot(
        time=observation.time,
        number=observation.number,
        side=observation.side,
        game=beliefs["game"],
        pose=beliefs["pose"],
        uncertainty=beliefs["uncertainty"],
        posture=mind["posture"],
        ball=beliefs["ball"],
        teammates=_track_rows(beliefs["teammates"]),
        opponents=_track_rows(beliefs["opponents"]),
        particles=beliefs["particles"],
        decision=decision,
        **mind["kick_state"],
    )


def _track_rows(tracks: list[dict[str, Any]]) -> list[list[Any]]:
    return [[track["number"], *track["position"], track["fallen"], track["age"]] for track in tracks]
