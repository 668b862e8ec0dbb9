"""What one player is doing about the ball, followed from cycle to cycle so that no change falls between snapshots."""

from agents.beliefs import Ball
from agents.decisions.decision import Decision
from agents.intents import AT_THE_BALL, KickBall, StrikeBall
from agents.motion.requests import Joints, Kick, Request, Strike, Walk
from agents.player import Player
from team.observation.describe import KickState

_CLOSE_TO_BALL = 1.5  # m, from which a player may touch the ball before its next regular snapshot
_NO_KICK = KickState()


class Footwork:
    """Notices when one player changes its mind on the ball, so that a snapshot can be taken in that very cycle.

    That is when it sets off for the ball or leaves it, when it makes a new choice close to the ball, and when it begins
    a kick. A NAO's kick from standing and its long strike run to their end, whatever the player decides meanwhile.
    """

    def __init__(self) -> None:
        self.state = _NO_KICK
        self._decision: Decision | None = None

    @property
    def is_at_the_ball(self) -> bool:
        """Whether the player means to play the ball, or is still in a kick."""
        plays_ball = self._decision is not None and isinstance(self._decision.intent, AT_THE_BALL)
        return plays_ball or self.state != _NO_KICK

    def has_changed(self, time: float, player: Player) -> bool:
        """Update the state, and return whether it or the player's plan for the ball has changed.

        Call this after each new decision, and after each answer while `is_at_the_ball`.
        """
        decided_before, state_before = self._decision, self.state
        self._decision = player.decision
        if self.is_at_the_ball:
            self.state = _next_state(state_before, time, player)
        if decided_before is None or self.state != state_before:
            return True
        return _differ_on_the_ball(decided_before, player.decision, player.beliefs.ball)


def _next_state(state: KickState, time: float, player: Player) -> KickState:
    intent, request = player.decision.intent, player.request
    is_kicking = player.robot.status().kicking
    if is_kicking and not player.robot.abilities.agile:  # an agile robot aims anew until its foot meets the ball
        if state.kick_began is not None:
            return state
        return KickState(kick=_kick_in_words(request) or state.kick, kick_began=time)
    if not isinstance(intent, AT_THE_BALL):
        return _NO_KICK
    walks_it_along = isinstance(intent, StrikeBall) and isinstance(request, Walk)  # as a robot does that cannot run
    wants_kick = isinstance(intent, KickBall | StrikeBall) and not walks_it_along
    lining_up = wants_kick and not is_kicking and player.kicking_foot is None
    return KickState(lining_up, _kick_in_words(request))


def _kick_in_words(request: Request) -> str | None:
    """Name the kick that `request` asks for, if any. A strike's flags that are set, such as `long`, are named too."""
    if isinstance(request, Strike):
        flags = [name for name, value in request._asdict().items() if value is True]
        return " ".join([*flags, "strike"])
    if isinstance(request, Kick):
        return f"kick from standing ({request.name})"
    return "tactic's own skill" if isinstance(request, Joints) else None


def _differ_on_the_ball(before: Decision, now: Decision, ball: Ball | None) -> bool:
    if now is before:
        return False
    if now.reason.cause is not before.reason.cause or now.is_hero != before.is_hero:
        return True
    if now.reason.goes_for_ball and now.reason != before.reason:
        return True
    if now.move.choice is before.move.choice and now.move.activity is before.move.activity:
        return False
    return ball is not None and ball.relative.length <= _CLOSE_TO_BALL
