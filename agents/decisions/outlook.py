"""What a player remembers of the game between two decisions, from which it makes each `Situation`."""

from collections.abc import Mapping

from agents.beliefs import Beliefs, Game
from agents.decisions.decision import Lineup
from agents.decisions.lineup import formation_lineup
from agents.decisions.passes import Announcement
from agents.decisions.restarts import Restarts, next_ball_position
from agents.decisions.settings import Tactics
from agents.decisions.situation import Situation
from soccer.abilities import Abilities
from soccer.competition import CENTRE, GOALKEEPER, Competition
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.defence import observe_speed
from strategy.voting import Consensus

_PLAY_MOVED = 0.1  # of half the field's length: a ball that goes further calls for a new lineup
_JUST_SEEN = 0.2  # seconds


class Outlook:
    def __init__(self, number: int, competition: Competition, tactics: Tactics, abilities: Abilities) -> None:
        self.announcement = Announcement(competition.round_seconds)
        self._number, self._competition = number, competition
        self._restarts = Restarts(number, competition)
        self._ball, self._hero = CENTRE, 0
        self._opponent_speed = abilities.travel_speed
        self._lineup = formation_lineup(tactics, "their_kick_off", CENTRE)
        self._planned_for: Point | None = None  # the ball of that lineup; None once it is void

    def configure(self, tactics: Tactics, abilities: Abilities) -> None:
        self._tactics, self._abilities, self._planned_for = tactics, abilities, None

    @property
    def barred(self) -> int:
        return self._restarts.barred

    @property
    def lineup_is_outdated(self) -> bool:
        far = _PLAY_MOVED * self._competition.field.half_length
        return self._planned_for is None or self._planned_for.distance_to(self._ball) > far

    def follow_mode(self, time: float, game: Game) -> bool:
        """Call before `read`. Tells whether the play mode has changed."""
        changed = self._restarts.follow_mode(time, game, self._ball, self._hero)
        self._planned_for = None if changed else self._planned_for
        return changed

    def read(
        self, time: float, beliefs: Beliefs, fallen: bool, consensus: Consensus, said: Mapping[int, Mapping[str, float]]
    ) -> Situation:
        tactics, competition = self._tactics, self._competition
        ball = self._ball = next_ball_position(beliefs, self._ball, competition)
        restrictions = self._restarts.restrictions(time, beliefs, ball, tactics.settings.position.rule_margin)
        if not tactics.section.use_pass_mode:
            restrictions = restrictions._replace(may_ask_for_pass=False)
        announced = self.announcement.in_force(time)
        return Situation(
            self._number, time, beliefs, fallen, ball, *self._job(time, beliefs, consensus), self._lineup, restrictions,
            self._opponent_speed, announced, said, self._abilities, competition, tactics.settings,
        )  # fmt: skip

    def adopt(self, situation: Situation, lineup: Lineup) -> Situation:
        """Take up a new lineup. That is about once a round, and so is a look at the opponents' speed."""
        self._lineup, self._planned_for = lineup, situation.ball
        self._watch_opponents(situation)
        return situation._replace(lineup=lineup)

    def with_job(self, situation: Situation, consensus: Consensus) -> Situation:
        hero, role = self._job(situation.time, situation.beliefs, consensus)
        return situation._replace(hero=hero, role=role)

    def _job(self, time: float, beliefs: Beliefs, consensus: Consensus) -> tuple[int, int]:
        """The Hero, and this player's role. A shoot-out has no use for votes."""
        if self._tactics.section.penalty_shootout:
            return 0 if self._number == GOALKEEPER else self._number, self._number - 1
        self._hero = self.announcement.hero(time, consensus.hero, beliefs.ball)
        return self._hero, consensus.roles[self._number - 1]

    def _watch_opponents(self, situation: Situation) -> None:
        """The opponent nearest the ball goes as fast as it can, until it is there."""
        beliefs, ball = situation.beliefs, situation.ball
        nearest = min(beliefs.opponents, key=lambda track: track.position.distance_to(ball), default=None)
        if nearest is None or nearest.fallen or nearest.age > _JUST_SEEN or beliefs.game.phase is not Phase.PLAY_ON:
            return
        if nearest.position.distance_to(ball) > 5 * situation.abilities.radius:
            self._opponent_speed = observe_speed(self._opponent_speed, nearest.velocity.length)
