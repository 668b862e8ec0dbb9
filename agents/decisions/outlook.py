"""What a player remembers of the game between two decisions, from which it makes each `Situation`."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from agents.beliefs import Beliefs
from agents.decisions.lineup import formation_lineup
from agents.decisions.passes import Announcement
from agents.decisions.reason import Hero, HeroRule
from agents.decisions.restarts import Restarts, next_ball_position
from agents.decisions.settings import Tactics
from agents.situation import Lineup, Restrictions, Situation
from soccer.abilities import Abilities
from soccer.competition import CENTRE, GOALKEEPER, Competition
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.defence import observe_speed
from strategy.voting import Ballot

_REPLAN_DISTANCE = 0.1  # of half the field's length: a ball that moves further calls for a new lineup
_SAME_BALL = 0.3  # m
_LINEUP_ROUNDS = 1.5  # for which a lineup holds, while the ball is to be played from the same place
_JUST_SEEN = 0.2  # seconds
_ARRIVED = 5  # robot radii from the ball, within which an opponent slows down


class View(NamedTuple):
    """The part of a `Situation` that stays the same during one decision, whatever the lineup and the votes."""

    time: float
    beliefs: Beliefs
    fallen: bool
    ball: Point
    restrictions: Restrictions
    opponent_speed: float  # m/s
    said: Mapping[int, Mapping[str, float]]


class Outlook:
    """In each decision call `follow_mode`, then `look`, and then `situation` as often as it is needed."""

    def __init__(self, number: int, competition: Competition, tactics: Tactics, abilities: Abilities) -> None:
        self.announcement = Announcement(competition.round_seconds)
        self.hero = Hero(0, HeroRule.NOBODY)  # as in the latest situation
        self._number = number
        self._competition = competition
        self._restarts = Restarts(number, competition)
        self._ball = CENTRE
        self._opponent_speed = abilities.travel_speed
        self._lineup = formation_lineup(tactics, "their_kick_off", CENTRE)
        self._planned_for: Point | None = None  # the ball for which the lineup was planned; None once it is void
        self._planned_at = 0.0

    def configure(self, tactics: Tactics, abilities: Abilities) -> None:
        self._tactics = tactics
        self._abilities = abilities
        self._planned_for = None

    @property
    def barred(self) -> int:
        """The player who must not touch the ball before another has, or 0 for nobody."""
        return self._restarts.barred

    @property
    def lineup_is_outdated(self) -> bool:
        far = _REPLAN_DISTANCE * self._competition.field.half_length
        return self._planned_for is None or self._planned_for.distance_to(self._ball) > far

    def lineup_still_holds(self, time: float) -> bool:
        """Tell whether a player may skip planning in its turn: it has just planned for this ball, and marks nobody."""
        is_same_ball = self._planned_for is not None and self._planned_for.distance_to(self._ball) < _SAME_BALL
        is_recent = time - self._planned_at < _LINEUP_ROUNDS * self._competition.round_seconds
        return is_same_ball and is_recent and not self._lineup.marks

    def follow_mode(self, time: float, beliefs: Beliefs) -> bool:
        """Return whether the play mode has changed since the last decision."""
        elected = 0 if self.hero.rule is HeroRule.SHOOT_OUT else self.hero.number
        changed = self._restarts.follow_mode(time, beliefs, self._ball, elected)
        if changed:
            self._planned_for = None
        return changed

    def look(
        self,
        time: float,
        beliefs: Beliefs,
        fallen: bool,
        said: Mapping[int, Mapping[str, float]],
        ballots: Sequence[Ballot],
    ) -> View:
        """Work out where the ball will be played next, and what the rules demand of this player."""
        self._ball = next_ball_position(beliefs, self._ball, self._competition)
        margin = self._tactics.settings.position.rule_margin
        restrictions = self._restarts.restrictions(time, beliefs, self._ball, margin, ballots)
        if not self._tactics.section.use_pass_mode:
            restrictions = restrictions._replace(may_ask_for_pass=False)
        return View(time, beliefs, fallen, self._ball, restrictions, self._opponent_speed, said)

    def situation(self, view: View, elected: Hero, role: int) -> Situation:
        """Combine a view with the present lineup, and with the Hero and the role that the votes give."""
        self.hero = self._hero_in_force(view, elected)
        return Situation(
            number=self._number,
            time=view.time,
            beliefs=view.beliefs,
            fallen=view.fallen,
            ball=view.ball,
            hero=self.hero.number,
            role=self._number - 1 if self.hero.rule is HeroRule.SHOOT_OUT else role,
            lineup=self._lineup,
            restrictions=view.restrictions,
            opponent_speed=view.opponent_speed,
            announced=self.announcement.in_force(view.time),
            said=view.said,
            abilities=self._abilities,
            competition=self._competition,
            settings=self._tactics.settings,
        )

    def adopt(self, view: View, lineup: Lineup) -> None:
        """Take up a new lineup. That happens every round or two, which is also often enough to time the opponents."""
        self._lineup = lineup
        self._planned_for = view.ball
        self._planned_at = view.time
        self._time_opponents(view)

    def _hero_in_force(self, view: View, elected: Hero) -> Hero:
        """A shoot-out has no use for votes, and a pass gets ahead of them."""
        if self._tactics.section.penalty_shootout:
            return Hero(0 if self._number == GOALKEEPER else self._number, HeroRule.SHOOT_OUT)
        number = self.announcement.hero(view.time, elected.number, view.beliefs.ball)
        return elected if number == elected.number else Hero(number, HeroRule.PASS, passer=elected.number)

    def _time_opponents(self, view: View) -> None:
        """Learn the opponents' top speed from the one nearest the ball, who goes as fast as it can."""
        beliefs = view.beliefs
        nearest = min(beliefs.opponents, key=lambda track: track.position.distance_to(view.ball), default=None)
        if nearest is None or nearest.fallen or nearest.age > _JUST_SEEN or beliefs.game.phase is not Phase.PLAY_ON:
            return
        if nearest.position.distance_to(view.ball) > _ARRIVED * self._abilities.radius:
            self._opponent_speed = observe_speed(self._opponent_speed, nearest.velocity.length)
