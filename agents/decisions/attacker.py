"""The Hero's decision maker: play the ball, or stand in the way of an opponent who has it."""

from collections.abc import Sequence
from typing import NamedTuple

from agents.decisions.decision import Activity, Move
from agents.decisions.moves import look_around, take_place
from agents.decisions.pass_mode import is_time_to_ask, options_in_pass_mode
from agents.decisions.receiving import expect_pass, waiting_place
from agents.decisions.restart_kicks import sensible_options
from agents.decisions.scene import at_our_restart, describe_scene, our_seconds_to_ball, their_seconds_to_ball
from agents.intents import Conduct, GoTo, Intent, KickBall, StrikeBall
from agents.situation import Situation
from agents.tactic.runner import TacticRunner
from soccer.geometry import Point, wrap
from soccer.play_modes import Phase
from strategy.fair_play import legal_place
from strategy.on_ball import ON_THE_MOVE, BallPlay, Choice, weigh_options
from strategy.set_plays import Attack

_NEAR_BALL = 2.0  # m
_PLAN_SECONDS_NEAR = 0.3  # for which a plan stands while the Hero is near the ball
_PLAN_SECONDS_FAR = 0.6  # further away, the choice hardly changes the way to go
_PLAN_SECONDS_LINED_UP = 0.9
_LAST_STEPS = 2.5  # robot radii from the ball
_LINED_UP_ANGLE = 0.4  # rad
_SAME_BALL = 0.5  # m; a ball that has moved less is taken to lie where it did
_RUNNING_EXCESS = 0.3  # m/s above the walk's speed; a faster Hero must brake before a kick from standing
_SHOWN_OPTIONS = 40  # for the inspector

_GOAL_SIDE_ANGLE = 0.6  # rad from the line between the ball and our goal
_WAITING_DISTANCE = 3  # robot radii behind the ball
_PLACING_SECONDS = 0.2  # after the referee's pause, in which the Hero sees where the ball has been put


class _Plan(NamedTuple):
    choice: Choice
    options: tuple[Choice, ...]
    wants_pass_mode: bool
    # What it was made for.
    time: float
    phase: Phase
    ball: Point


class Attacker:
    """It keeps a plan for a moment, since weighing the options is costly."""

    def __init__(self, tactic: TacticRunner) -> None:
        self._tactic = tactic
        self._plan: _Plan | None = None

    def forget(self) -> None:
        self._plan = None

    def decide(self, situation: Situation, play: Attack) -> Move:
        """Return the Hero's move. `play` is our set play for this play mode, which is empty in open play."""
        if situation.restrictions.clearance or _at_their_goal_kick(situation):
            return _block_restart(situation)
        if situation.beliefs.ball is None:
            return _search(situation)
        if _must_get_goal_side(situation):
            spot = situation.field.goal_side_of(situation.ball, situation.settings.defence.contain_distance)
            return take_place(situation, spot, Activity.BLOCK, hurry=True, alert=True)
        return self._play_ball(situation, play)

    def _play_ball(self, situation: Situation, play: Attack) -> Move:
        ball = situation.ball
        if self._plan is None or _is_outdated(self._plan, situation):
            self._plan = self._make_plan(situation, [place.locate(ball, situation.field) for place in play.targets])
        choice, options = self._plan.choice, self._plan.options
        if at_our_restart(situation) and _must_wait(situation, play):
            behind = ball.moved(choice.target.bearing_to(ball), _WAITING_DISTANCE * situation.abilities.radius)
            return take_place(situation, behind, Activity.WAIT)._replace(choice=choice, options=options)
        if place := waiting_place(situation, choice.target):
            ready = GoTo(place, place.bearing_to(ball), hurry=True)
            return expect_pass(Move(Activity.RECEIVE, ready, alert=True, choice=choice, options=options), situation)
        asks = self._plan.wants_pass_mode and is_time_to_ask(situation)
        intent = _intent_for(choice)
        return Move(Activity.PLAY_BALL, intent, alert=True, choice=choice, options=options, request_pass=asks)

    def _make_plan(self, situation: Situation, targets: Sequence[Point]) -> _Plan:
        """Weigh the ways to play the ball, to the set play's `targets` if it has any. A user's tactic may choose."""
        phase = situation.beliefs.game.phase
        last = self._last_choice(phase, situation.ball)
        scene = describe_scene(situation, self._is_running(situation))
        options = weigh_options(scene, last, targets)
        shielded = options_in_pass_mode(situation, scene, last, worth_without=options[0].worth)
        options = shielded or options
        if not targets:
            options = sensible_options(options, situation)
        choice = self._tactic.choose(situation, options)
        wants_pass_mode = bool(shielded) and choice is options[0]
        return _Plan(choice, options[:_SHOWN_OPTIONS], wants_pass_mode, situation.time, phase, situation.ball)

    def _is_running(self, situation: Situation) -> bool:
        if self._plan is not None and self._plan.choice.play is BallPlay.STRIKE:
            return True
        return situation.beliefs.velocity.length > situation.abilities.walk_speed + _RUNNING_EXCESS

    def _last_choice(self, phase: Phase, ball: Point) -> Choice | None:
        """Return the last plan's choice, if it still makes sense.

        A kick from standing does while the ball lies still. The others keep their direction and length as it moves.
        """
        if self._plan is None or phase not in (self._plan.phase, Phase.PASS):
            return None
        last, before = self._plan.choice, self._plan.ball
        if last.play in ON_THE_MOVE:
            return last._replace(target=ball.moved(before.bearing_to(last.target), before.distance_to(last.target)))
        return last if ball.distance_to(before) < _SAME_BALL else None


def _at_their_goal_kick(situation: Situation) -> bool:
    """Return whether the opponents have a goal kick at which the referee clears only their area."""
    game = situation.beliefs.game
    return game.phase is Phase.GOAL_KICK and not game.ours and not situation.competition.rules.goal_kick_is_free_kick


def _block_restart(situation: Situation) -> Move:
    """Stand between the opponents' ball and our goal, as near to the ball as the rules allow."""
    ball, field, game = situation.ball, situation.field, situation.beliefs.game
    clearance = situation.restrictions.clearance
    margin = situation.settings.position.rule_margin
    spot = legal_place(field.goal_side_of(ball, clearance), ball, clearance, game.phase, game.ours, field, margin)
    return take_place(situation, spot, Activity.BLOCK, alert=True)


def _search(situation: Situation) -> Move:
    """Go to where the ball was last known, and turn round there."""
    if situation.here.distance_to(situation.ball) > _NEAR_BALL:
        return take_place(situation, situation.ball, Activity.SEARCH)
    return look_around(situation)


def _must_get_goal_side(situation: Situation) -> bool:
    """Return whether an opponent will be first at the ball, while the Hero would come from its side or from behind."""
    ball, goal, settings = situation.ball, situation.field.our_goal, situation.settings.defence
    is_goal_side = abs(wrap(ball.bearing_to(situation.here) - ball.bearing_to(goal))) < _GOAL_SIDE_ANGLE
    if situation.beliefs.game.phase is not Phase.PLAY_ON or is_goal_side:
        return False
    their_lead = our_seconds_to_ball(situation) - their_seconds_to_ball(situation)
    room_to_stand = ball.distance_to(goal) > settings.contain_distance + situation.field.area_depth
    return their_lead > settings.contain_beyond and room_to_stand


def _is_outdated(plan: _Plan, situation: Situation) -> bool:
    near = situation.here.distance_to(situation.ball) < _NEAR_BALL
    expired = situation.time - plan.time > (_PLAN_SECONDS_NEAR if near else _PLAN_SECONDS_FAR)
    expired &= situation.time - plan.time > _PLAN_SECONDS_LINED_UP or not _is_lined_up(plan, situation)
    ball_moved = situation.ball.distance_to(plan.ball) > _SAME_BALL
    return expired or ball_moved or situation.beliefs.game.phase is not plan.phase


def _is_lined_up(plan: _Plan, situation: Situation) -> bool:
    """Return whether the Hero is a step or two behind the ball. To turn aside from there would only brush the ball."""
    here, ball = situation.here, situation.ball
    is_near = here.distance_to(ball) < _LAST_STEPS * situation.abilities.radius
    return is_near and abs(wrap(here.bearing_to(ball) - plan.ball.bearing_to(plan.choice.target))) < _LINED_UP_ANGLE


def _must_wait(situation: Situation, play: Attack) -> bool:
    """Return whether the taker of a restart waits, for the referee or for team-mates to reach the set play's spots."""
    seconds = situation.restrictions.phase_seconds
    pause = situation.competition.rules.restart_pause + _PLACING_SECONDS
    if seconds < pause and situation.beliefs.game.phase is not Phase.KICK_OFF:
        return True

    def is_filled(spot: Point) -> bool:
        near = situation.settings.ball.spot_reached
        return any(mate.position.distance_to(spot) < near for mate in situation.beliefs.teammates)

    spots = (place.locate(situation.ball, situation.field) for place in play.spots)
    return seconds < play.wait and not all(map(is_filled, spots))


def _intent_for(choice: Choice) -> Intent:
    if choice.play is BallPlay.STRIKE:
        return StrikeBall(choice.target, choice.quick)
    if choice.play is BallPlay.CONDUCT:
        return Conduct(choice.target)
    return KickBall(choice.target, choice.tolerance)
