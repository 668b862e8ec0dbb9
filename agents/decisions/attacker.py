"""The Hero's decision maker: play the ball, or stand in the way of an opponent who has it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from agents.decisions.decision import Activity, Move
from agents.decisions.moves import look_around, take_place
from agents.decisions.scene import at_our_restart, describe_scene, opponents_of, own_runner, seconds_to_ball
from agents.intents import Conduct, Intent, KickBall, StrikeBall
from agents.situation import FRESH_TRACK, Situation
from agents.tactic.runner import TacticRunner
from soccer.competition import PassMode
from soccer.geometry import Point, wrap
from soccer.play_modes import Phase
from strategy.fair_play import legal_place
from strategy.on_ball import ON_THE_MOVE, BallPlay, Choice, Scene, weigh_options
from strategy.set_plays import Attack

_PLAN_SECONDS = 0.3  # for which a choice stands near the ball; twice as long further away
_NEAR = 2.0  # metres
_SAME_BALL = 0.5  # a ball that has moved less is taken to lie where it did
_SHOWN_OPTIONS = 40
_GOAL_SIDE = 0.6  # radians from the ball's line to our goal
_WAITING_DISTANCE = 3  # in the robot's radii
_KICK_SCATTER = 1.0  # m by which a short kick misses its target
_WILD_KICK = 0.5  # the share of its length by which a poor kick misses
_PLACING_SECONDS = 0.2  # after the referee's pause


class _Plan(NamedTuple):
    choice: Choice
    options: tuple[Choice, ...]
    wants_pass_mode: bool
    time: float  # this and the rest tell what it was made for
    phase: Phase
    ball: Point


class Attacker:
    def __init__(self, tactic: TacticRunner) -> None:
        self._tactic = tactic
        self._plan: _Plan | None = None

    def forget(self) -> None:
        self._plan = None

    def decide(self, situation: Situation, play: Attack) -> Move:
        """`play` is the set play of this play mode."""
        ball, field, game = situation.ball, situation.field, situation.beliefs.game
        clearance = situation.restrictions.clearance
        if clearance or _at_their_goal_kick(situation):
            margin = situation.settings.position.rule_margin
            spot = legal_place(
                field.goal_side_of(ball, clearance), ball, clearance, game.phase, game.ours, field, margin
            )
            return take_place(situation, spot, Activity.BLOCK, alert=True)
        if situation.beliefs.ball is None:
            far = situation.here.distance_to(ball) > _NEAR
            return take_place(situation, ball, Activity.SEARCH) if far else look_around(situation)
        if game.phase is Phase.PLAY_ON and _must_get_goal_side(situation):
            spot = field.goal_side_of(ball, situation.settings.defence.contain_distance)
            return take_place(situation, spot, Activity.BLOCK, hurry=True, alert=True)
        if self._plan is None or _is_outdated(self._plan, situation):
            self._plan = self._choose(situation, [place.locate(ball, field) for place in play.targets])
        choice, options, wants_pass_mode, *_ = self._plan
        if at_our_restart(situation) and _must_wait(situation, play):
            behind = ball.moved(choice.target.bearing_to(ball), _WAITING_DISTANCE * situation.abilities.radius)
            return take_place(situation, behind, Activity.WAIT)._replace(choice=choice, options=options)
        asks = wants_pass_mode and _time_to_ask(situation)
        return Move(Activity.PLAY_BALL, _intent_for(choice), True, choice, options, asks)

    def _choose(self, situation: Situation, targets: Sequence[Point]) -> _Plan:
        ball, phase = situation.ball, situation.beliefs.game.phase
        last = self._last_choice(phase, ball)
        striking = self._plan is not None and self._plan.choice.play is BallPlay.STRIKE
        scene = describe_scene(
            situation, striking or situation.beliefs.velocity.length > situation.abilities.walk_speed + 0.3
        )
        options, wants_pass_mode = weigh_options(scene, last, targets), False
        if (pass_mode := situation.competition.rules.pass_mode) and _pass_mode_in_reach(situation, pass_mode):
            shielded = weigh_options(_shielded(scene, pass_mode), last)
            if shielded[0].worth > options[0].worth and shielded[0].play not in ON_THE_MOVE:
                options, wants_pass_mode = shielded, True
        if not targets:
            options = _heeding_goal_ban(options, situation)
        choice = self._tactic.choose(situation, options)
        return _Plan(
            choice, options[:_SHOWN_OPTIONS], wants_pass_mode and choice is options[0], situation.time, phase, ball
        )

    def _last_choice(self, phase: Phase, ball: Point) -> Choice | None:
        """A kick is kept while the ball lies still, and the others keep their direction and length as it moves."""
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


def _heeding_goal_ban(options: tuple[Choice, ...], situation: Situation) -> tuple[Choice, ...]:
    """While a goal would not count, keep the options that do not shoot, and that let the next touch score."""
    centre, radius = situation.restrictions.ban_centre, situation.competition.rules.ban_radius
    if centre is None or radius is None or not situation.restrictions.ban_seconds:
        return options
    goal = situation.field.their_goal

    def stays_in_play(choice: Choice) -> bool:
        return goal.x - choice.target.x > max(_KICK_SCATTER, _WILD_KICK * situation.ball.distance_to(choice.target))

    in_play = tuple(filter(stays_in_play, options)) or options
    if centre.distance_to(goal) > radius + situation.abilities.longest_kick:  # no shot would come from the circle
        return in_play
    return tuple(choice for choice in in_play if choice.target.distance_to(centre) > radius + _KICK_SCATTER) or in_play


def _intent_for(choice: Choice) -> Intent:
    if choice.play in ON_THE_MOVE:
        return StrikeBall(choice.target) if choice.play is BallPlay.STRIKE else Conduct(choice.target)
    return KickBall(choice.target, choice.tolerance)


def _is_outdated(plan: _Plan, situation: Situation) -> bool:
    """Far from the ball, the choice hardly changes the way to go."""
    lifetime = _PLAN_SECONDS * (1 if situation.here.distance_to(situation.ball) < _NEAR else 2)
    moved = situation.ball.distance_to(plan.ball) > _SAME_BALL
    return moved or situation.beliefs.game.phase is not plan.phase or situation.time - plan.time > lifetime


def _must_get_goal_side(situation: Situation) -> bool:
    """An opponent will be first at the ball, and we would come from the side or from behind it, which is charging."""
    here, ball, goal, settings = situation.here, situation.ball, situation.field.our_goal, situation.settings.defence
    if abs(wrap(ball.bearing_to(here) - ball.bearing_to(goal))) < _GOAL_SIDE:
        return False
    lead = seconds_to_ball(situation, own_runner(situation), 1.0) - seconds_to_ball(
        situation, opponents_of(situation), -1.0
    )
    return (
        lead > settings.contain_beyond
        and ball.distance_to(goal) > settings.contain_distance + situation.field.area_depth
    )


def _must_wait(situation: Situation, play: Attack) -> bool:
    seconds, teammates = situation.restrictions.phase_seconds, situation.beliefs.teammates
    pause = situation.competition.rules.restart_pause + _PLACING_SECONDS
    if seconds < pause and situation.beliefs.game.phase is not Phase.KICK_OFF:
        return True
    spots, near = (
        [place.locate(situation.ball, situation.field) for place in play.spots],
        situation.settings.ball.spot_reached,
    )
    return seconds < play.wait and not all(
        any(t.position.distance_to(spot) < near for t in teammates) for spot in spots
    )


def _nearest_opponent(situation: Situation) -> float:
    """Its distance to the ball."""
    seen = (track for track in situation.beliefs.opponents if track.age < FRESH_TRACK)
    return min((track.position.distance_to(situation.ball) for track in seen), default=math.inf)


def _shielded(scene: Scene, pass_mode: PassMode) -> Scene:
    """The scene as it would be in pass mode, which is asked for when the opponent is half a second away."""
    return scene._replace(free_seconds=scene.free_seconds + pass_mode.seconds - 0.5, ban_seconds=pass_mode.ban_seconds)


def _pass_mode_in_reach(situation: Situation, pass_mode: PassMode) -> bool:
    """We will be near enough to ask while every opponent is still far enough, and one is coming."""
    way = max(situation.here.distance_to(situation.ball) - pass_mode.reach, 0.0)
    opponent, ball = _nearest_opponent(situation), situation.beliefs.ball
    still = ball is not None and ball.velocity.length < pass_mode.ball_speed * (1 + 10 * way)
    theirs = way * situation.opponent_speed / situation.abilities.walk_speed
    return situation.restrictions.may_ask_for_pass and still and pass_mode.radius < opponent - theirs < 5.0


def _time_to_ask(situation: Situation) -> bool:
    ball, pass_mode = situation.beliefs.ball, situation.competition.rules.pass_mode
    near = ball is not None and pass_mode is not None and ball.relative.length < 0.96 * pass_mode.reach
    return near and _nearest_opponent(situation) < situation.settings.ball.pass_mode_alarm
