"""What one player takes up from its team-mates' messages. The Traffic panel shows that as "Changed"."""

from typing import Any

from agents.beliefs import Ball
from agents.decisions.decision import Decision
from agents.player import Player

_BALL_NEWS = 0.5  # m by which a team-mate's word must move the ball, to count as a change


class Influence:
    def __init__(self, number: int) -> None:
        self._number = number
        self._decision: Decision | None = None
        self._ball: Ball | None = None

    def changes(self, player: Player) -> dict[str, Any] | None:
        """Return the new `hero`, `role`, `pass` receiver or `ball` since the last call, or None if nothing is new."""
        before, now = self._decision, player.decision
        old_ball, ball = self._ball, player.beliefs.ball
        self._decision = now
        self._ball = ball
        if before is None or (now is before and ball is old_ball):
            return None
        changed: dict[str, Any] = {}
        if now.consensus.hero != before.consensus.hero:
            changed["hero"] = now.consensus.hero
        role = now.consensus.roles[self._number - 1]
        if role != before.consensus.roles[self._number - 1]:
            changed["role"] = role
        if now.announced and (not before.announced or now.announced.receiver != before.announced.receiver):
            changed["pass"] = now.announced.receiver
        if ball and _is_moved_by_hearsay(old_ball, ball):
            changed["ball"] = [round(float(axis), 2) for axis in ball.position]
        return changed or None


def _is_moved_by_hearsay(before: Ball | None, now: Ball) -> bool:
    was_heard_of_last = now.age < now.seen_age
    return was_heard_of_last and (before is None or now.position.distance_to(before.position) > _BALL_NEWS)
