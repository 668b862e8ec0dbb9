"""The Hero's decision maker: play the ball, or stand in the way of an opponent who has it."""

import math
from typing import NamedTuple

from agents.decisions.decision import Activity, Move
from agents.decisions.restarts import PASS_BAN_SECONDS, PASS_MODE_SECONDS, RESTARTS
from agents.decisions.scene import describe_scene
from agents.decisions.settings import Tactics
from agents.decisions.situation import Situation, look_around, robot_obstacles, walk_to
from agents.intents import Conduct, KickBall, StrikeBall
from soccer.abilities import Abilities
from soccer.geometry import Point, wrap
from soccer.play_modes import Phase
from strategy.fair_play import PASS_MODE_RADIUS, ball_clearance, legal_place
from strategy.navigation.navigator import STRAIGHT, Navigator
from strategy.on_ball import Choice, Play, Skills, choose_play
from strategy.pitch import OUR_GOAL, goal_side_of
from strategy.set_plays import Attack

RESTART_PAUSE = 1.2  # the referee places the ball after 1 s, and ignores touches until then
PASS_BALL_DISTANCE, PASS_BALL_SPEED = 0.48, 0.05
PASS_ALARM = 1.7  # pass mode lasts 4 s, so it is asked for only once an opponent is this near the ball
BLOCK_DISTANCE = 0.6
PLAN_SECONDS = 0.3
SPOT_REACHED = 1.5
APPROACH = 1.0  # within this of the ball, the behaviours find the way

_ON_THE_MOVE = (Play.CONDUCT, Play.STRIKE)


class _Plan(NamedTuple):
    choice: Choice
    wants_pass_mode: bool
    time: float  # this and the rest tell what it was made for
    phase: Phase
    ball: Point


class Attacker:
    def __init__(self, abilities: Abilities, navigator: Navigator) -> None:
        self.abilities = abilities
        self._navigator = navigator
        self._plan: _Plan | None = None

    def forget(self) -> None:
        self._plan = None

    def decide(self, situation: Situation, tactics: Tactics) -> Move:
        beliefs, ball = situation.beliefs, situation.ball
        game = beliefs.game
        clearance = 0.0 if tactics.section.penalty_shootout else ball_clearance(game.phase, game.ours)
        if clearance:
            spot = legal_place(goal_side_of(ball, clearance), ball, game.phase, game.ours, clearance)
            return walk_to(situation, self._navigator, spot, Activity.BLOCK)
        if beliefs.ball is None:
            far = beliefs.pose.position.distance_to(ball) > 2 * APPROACH
            return walk_to(situation, self._navigator, ball, Activity.SEARCH) if far else look_around(beliefs)
        if game.phase is Phase.PLAY_ON and _must_get_goal_side(situation, self.abilities):
            return walk_to(situation, self._navigator, goal_side_of(ball, BLOCK_DISTANCE), Activity.BLOCK)
        play = tactics.set_play(game.phase).ours
        if self._plan is None or _is_outdated(self._plan, situation):
            self._plan = self._choose(situation, tactics, play)
        choice, wants_pass_mode, *_ = self._plan
        if game.phase in RESTARTS and not tactics.section.penalty_shootout and _must_wait(situation, play):
            behind = ball.moved(choice.target.bearing_to(ball), BLOCK_DISTANCE)
            return walk_to(situation, self._navigator, behind, Activity.WAIT)._replace(choice=choice)
        return self._play(situation, choice, wants_pass_mode and _time_to_ask(situation))

    def _choose(self, situation: Situation, tactics: Tactics, play: Attack) -> _Plan:
        ball, phase, able = situation.ball, situation.beliefs.game.phase, self.abilities
        kicks = able.shortest_kick, able.longest_kick, able.kick_seconds
        skills = Skills(able.walk_speed, able.conduct_speed, *kicks, able.longest_strike)
        last = self._last_choice(phase, ball)
        striking = self._plan is not None and self._plan.choice.play is Play.STRIKE
        running = striking or situation.beliefs.velocity.length > able.walk_speed + 0.3
        scene = describe_scene(situation, able.travel_speed, running)
        targets = [place.locate(ball) for place in play.targets]
        if tactics.section.penalty_shootout:
            scene = scene._replace(ban_seconds=0.0, single_touch=False)
            targets = [place.locate(ball) for place in tactics.set_plays["penalty"].ours.targets if phase in RESTARTS]
        choice, wants_pass_mode = choose_play(scene, skills, last, targets), False
        if tactics.section.use_pass_mode and not tactics.section.penalty_shootout and _pass_mode_in_reach(situation):
            free = scene.free_seconds + PASS_MODE_SECONDS - PASS_ALARM / 2
            shielded = choose_play(scene._replace(free_seconds=free, ban_seconds=PASS_BAN_SECONDS), skills, last)
            if shielded.worth > choice.worth and shielded.play not in _ON_THE_MOVE:
                choice, wants_pass_mode = shielded, True
        return _Plan(choice, wants_pass_mode, situation.beliefs.time, phase, ball)

    def _last_choice(self, phase: Phase, ball: Point) -> Choice | None:
        """A kick is kept while the ball lies still, and the others keep their direction as the ball moves."""
        if self._plan is None or phase not in (self._plan.phase, Phase.PASS):
            return None
        last, last_ball = self._plan.choice, self._plan.ball
        if last.play in _ON_THE_MOVE:
            return last._replace(target=ball.moved(last_ball.bearing_to(last.target), 1.0))
        return last if ball.distance_to(last_ball) < 0.5 else None

    def _play(self, situation: Situation, choice: Choice, request_pass: bool) -> Move:
        here, ball = situation.beliefs.pose.position, situation.ball
        behind = ball.moved(choice.target.bearing_to(ball), 0.3)
        if choice.play is Play.STRIKE:
            return Move(Activity.PLAY_BALL, StrikeBall(choice.target), behind, choice=choice)
        far = here.distance_to(ball) > APPROACH
        path, via = self._navigator.plan(here, behind, robot_obstacles(situation)) if far else STRAIGHT
        conducts = choice.play is Play.CONDUCT
        intent = Conduct(choice.target, via) if conducts else KickBall(choice.target, choice.tolerance, via)
        return Move(Activity.PLAY_BALL, intent, behind, path, choice, request_pass)


def _is_outdated(plan: _Plan, situation: Situation) -> bool:
    """Far from the ball, the choice hardly changes the way to walk."""
    beliefs = situation.beliefs
    lifetime = PLAN_SECONDS * (1 if beliefs.pose.position.distance_to(situation.ball) < 2 * APPROACH else 2)
    moved = situation.ball.distance_to(plan.ball) > 0.5
    return moved or beliefs.game.phase is not plan.phase or beliefs.time - plan.time > lifetime


def _nearest_opponent(situation: Situation, standing: bool = False) -> float:
    """Its distance to the ball."""
    seen = (track for track in situation.beliefs.opponents if track.age < 2.0 and not (standing and track.fallen))
    return min((track.position.distance_to(situation.ball) for track in seen), default=math.inf)


def _must_get_goal_side(situation: Situation, able: Abilities) -> bool:
    """An opponent is at the ball, and we would come from the side or from behind it, which also risks charging.

    A strike goes round the ball by itself, and is quicker about it.
    """
    if able.longest_strike:
        return False
    here, ball = situation.beliefs.pose.position, situation.ball
    distance, opponent = here.distance_to(ball), _nearest_opponent(situation, standing=True)
    off_line = abs(wrap(ball.bearing_to(here) - ball.bearing_to(OUR_GOAL)))
    return opponent < 1.0 and opponent + 0.4 < distance and off_line > 0.6 and ball.distance_to(OUR_GOAL) > 1.0


def _pass_mode_in_reach(situation: Situation) -> bool:
    """We will be near enough to ask while every opponent is still far enough, and one is coming."""
    walk = max(situation.beliefs.pose.position.distance_to(situation.ball) - PASS_BALL_DISTANCE, 0.0)
    opponent, ball = _nearest_opponent(situation), situation.beliefs.ball
    still = ball is not None and ball.velocity.length < PASS_BALL_SPEED * (1 + 10 * walk)
    return situation.restrictions.may_ask_for_pass and still and PASS_MODE_RADIUS + walk < opponent < 5.0 + walk


def _time_to_ask(situation: Situation) -> bool:
    ball = situation.beliefs.ball
    return ball is not None and ball.relative.length < PASS_BALL_DISTANCE and _nearest_opponent(situation) < PASS_ALARM


def _must_wait(situation: Situation, play: Attack) -> bool:
    seconds, teammates = situation.restrictions.phase_seconds, situation.beliefs.teammates
    if seconds < RESTART_PAUSE and situation.beliefs.game.phase is not Phase.KICK_OFF:
        return True
    spots = [place.locate(situation.ball) for place in play.spots]
    return seconds < play.wait and not all(
        any(track.position.distance_to(spot) < SPOT_REACHED for track in teammates) for spot in spots
    )
