"""The Hero's choice: shoot, pass, strike, conduct or clear, whichever is worth most, counting time and opponents."""

import math
from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np

from basics.arrays import Floats
from soccer.field import GOAL_HALF_WIDTH, HALF_LENGTH
from soccer.geometry import Point
from strategy.outcomes import GOAL, KEPT, SECONDS, SPEED, WORTH, judge_kicks, worth_of
from strategy.pitch import THEIR_GOAL

PRECISE, NORMAL, QUICK = 0.06, 0.16, 0.45  # tolerances of direction, in radians
KICK_ERROR = 0.07  # standard deviation of a kick's direction, from a perfect stance
STRIKE_ERROR = 0.18  # a striker alone does better, but is seldom alone
MISHIT = 0.15  # the share of kicks that go nowhere, where a poor strike is soon followed by the next
STRIKE_SECONDS, STRIKE_ORBIT_SECONDS = 0.2, 0.5  # beyond the straight run; and per radian round the ball
FLYING_START = 0.3  # seconds that a striker gains on the others, since it is running already
STOPPING_SECONDS = 1.8  # from the run to the walk, and back to the ball
LENGTH_STEP = 3.0  # at most, between the lengths of kick that are tried
CONDUCT_LENGTH = 2.0
SECOND_COST = 0.012  # worth lost by every second that the attack takes
ORBIT_SECONDS = 0.7  # per radian round the ball
ALIGN_SECONDS = 0.5  # to the NORMAL tolerance
RECOVERY_SECONDS = 1.0  # after a kick
DUEL_SECONDS = 0.7  # an opponent who arrives this much later still disturbs one kick in four
LATE_SECONDS = 1.0  # once an opponent is at the ball, the chance of still playing it fades to 1/e in this time
KEPT_IF_DISTURBED = 0.25
LOYALTY = 0.02  # worth added to the last choice; up to three times as much at the ball, where a change costs most

_KICK, _CONDUCT, _STRIKE = range(3)  # the touches
_FAN = np.radians([0, 8, 16, 25, 35, 47, 60, 75, 90, 110, 135, 160])
_FAN = np.concatenate([_FAN, -_FAN[1:]])
_NOT_BACK = np.abs(_FAN) < 2.0  # going round the ball costs a striker less than playing it backwards
_AIMS = np.linspace(-0.65, 0.65, 5) * GOAL_HALF_WIDTH


class Play(Enum):
    SHOOT = "shoot"
    PASS = "pass"
    STRIKE = "strike"  # a kick in the stride, at the goal or to run after
    CONDUCT = "conduct"
    CLEAR = "clear"


class Choice(NamedTuple):
    play: Play
    target: Point
    tolerance: float
    worth: float
    goal_chance: float
    keep_chance: float
    seconds: float  # until the ball is touched


class Skills(NamedTuple):
    walk_speed: float
    conduct_speed: float
    shortest_kick: float
    longest_kick: float
    kick_seconds: float
    strike_length: float = 0.0  # 0 for a robot that cannot strike


class Scene(NamedTuple):
    """Robots are rows as `strategy.outcomes` reads them."""

    ball: Point
    ours: Floats  # the Hero first
    theirs: Floats
    free_seconds: float  # until an opponent can be at the ball
    ban_seconds: float  # until a goal from this touch would count
    single_touch: bool  # at a restart the Hero may neither conduct the ball nor follow it
    running: bool = False


def choose_play(scene: Scene, skills: Skills, last: Choice | None, targets: Sequence[Point] = ()) -> Choice:
    """The best way to play the ball; to one of `targets`, if a set play gives any."""
    options = _options(scene, skills, last, targets)
    direction, length, tolerance, touch = options.T
    setup = _setup_seconds(scene, skills, direction, tolerance, touch)
    conducts, strikes = touch == _CONDUCT, touch == _STRIKE
    rolling = np.where(conducts, length / skills.conduct_speed, 0.0)
    follow = np.where(conducts, -0.5 * length / skills.walk_speed, np.where(strikes, -FLYING_START, RECOVERY_SECONDS))
    follow += math.inf if scene.single_touch else 0.0
    counts = setup / 2 >= scene.ban_seconds  # half, since a touch that comes early would waste the goal
    error = np.where(strikes, STRIKE_ERROR, np.hypot(KICK_ERROR, tolerance / 2))
    kicks = np.column_stack([direction, length, error, counts, follow])
    judged = judge_kicks(float(scene.ball.x), float(scene.ball.y), kicks, scene.ours, scene.theirs)
    # Even an opponent who is there first needs time to play the ball, so a duel is never sure to be lost.
    lead = np.clip((scene.free_seconds - setup) / DUEL_SECONDS, -30, 30)
    done = np.maximum(1 / (1 + np.exp(-lead)), np.exp(-np.maximum(-lead * DUEL_SECONDS, 0) / LATE_SECONDS) / 2)
    if skills.strike_length:
        done *= np.where(strikes, 1.0, 1 - MISHIT)
    lost = worth_of(float(scene.ball.x), float(scene.ball.y), KEPT_IF_DISTURBED)
    worth = done * judged[:, WORTH] + (1 - done) * lost - SECOND_COST * (setup + rolling + done * judged[:, SECONDS])
    score = worth.copy()
    if last is not None:
        score[-1] += LOYALTY * (1 + 2 * math.exp(-max(math.dist(scene.ours[0, :2], scene.ball) - 0.3, 0.0)))
    best = int(score.argmax())
    goal, kept = float(judged[best, GOAL]), float(judged[best, KEPT])
    kick = Play.SHOOT if goal > 0.15 else Play.PASS if kept > 0.5 else Play.CLEAR
    play = Play.CONDUCT if conducts[best] else Play.STRIKE if strikes[best] else kick
    target = scene.ball.moved(float(direction[best]), float(length[best]))
    return Choice(play, target, float(tolerance[best]), float(worth[best]), goal, kept, float(setup[best]))


def _options(scene: Scene, skills: Skills, last: Choice | None, targets: Sequence[Point]) -> Floats:
    """Rows of (direction, length, tolerance, touch). The last choice, if there is one, ends the list."""
    ball, shortest, longest = scene.ball, skills.shortest_kick, skills.longest_kick

    def kick_to(target: Point, tolerance: float) -> Floats:
        return _rows([ball.bearing_to(target)], min(max(ball.distance_to(target), shortest), longest), tolerance)

    rows = [kick_to(target, NORMAL) for target in targets] or _free_options(scene, skills)
    if last is not None and last.play is Play.CONDUCT:
        rows.append(_rows([ball.bearing_to(last.target)], CONDUCT_LENGTH, NORMAL, _CONDUCT))
    elif last is not None and last.play is Play.STRIKE:
        rows.append(_rows([ball.bearing_to(last.target)], skills.strike_length, NORMAL, _STRIKE))
    elif last is not None:
        rows.append(kick_to(last.target, last.tolerance))
    return np.concatenate(rows)


def _free_options(scene: Scene, skills: Skills) -> list[Floats]:
    """A Hero that can strike has no use for a hurried kick or for conducting, and none for any kick under pressure."""
    ball, shortest, longest = scene.ball, skills.shortest_kick, skills.longest_kick
    fan, to_goal = ball.bearing_to(THEIR_GOAL) + _FAN, ball.distance_to(THEIR_GOAL)
    aims = np.arctan2(_AIMS - ball.y, HALF_LENGTH - ball.x)
    if skills.strike_length and not scene.single_touch:
        rows = [_rows(ways, skills.strike_length, NORMAL, _STRIKE) for ways in (fan[_NOT_BACK], aims)]
        if scene.free_seconds < _travel_seconds(scene, skills) + ALIGN_SECONDS + skills.kick_seconds:
            return rows
    else:
        rows = [_rows(fan, (shortest + longest) / 2, QUICK)]
        rows += [] if scene.single_touch else [_rows(fan, CONDUCT_LENGTH, NORMAL, _CONDUCT)]
    lengths = np.linspace(shortest, longest, 1 + math.ceil((longest - shortest) / LENGTH_STEP))
    rows += [_rows(fan, length, NORMAL) for length in lengths]
    if to_goal < longest + 1:
        firm = min(max(1.5 * to_goal + 2, shortest), longest)
        rows += [_rows(aims, firm, tolerance) for tolerance in (PRECISE, NORMAL, QUICK)]
    return rows


def _rows(directions: Floats | list[float], length: float, tolerance: float, touch: int = _KICK) -> Floats:
    rows = np.empty((len(directions), 4))
    rows[:, 0] = directions
    rows[:, 1:] = length, tolerance, touch
    return rows


def _setup_seconds(scene: Scene, skills: Skills, direction: Floats, tolerance: Floats, touch: Floats) -> Floats:
    """Getting to the ball and going round it; and for a kick, aligning and swinging."""
    hero = Point(*scene.ours[0, :2].tolist())
    turn = np.abs((direction - hero.bearing_to(scene.ball) + math.pi) % math.tau - math.pi)
    kick = ALIGN_SECONDS * (NORMAL / tolerance) ** 0.4 + skills.kick_seconds
    walking = _travel_seconds(scene, skills) + ORBIT_SECONDS * np.maximum(turn - tolerance / 2, 0)
    striking = hero.distance_to(scene.ball) / scene.ours[0, SPEED] + STRIKE_SECONDS + STRIKE_ORBIT_SECONDS * turn
    seconds: Floats = np.where(touch == _STRIKE, striking, walking + np.where(touch == _CONDUCT, 0.3, kick))
    return seconds


def _travel_seconds(scene: Scene, skills: Skills) -> float:
    """Until the Hero is at the ball and walking. One that is running, or will, has to stop first."""
    distance = max(math.dist(scene.ours[0, :2], scene.ball) - 0.25, 0.0)
    running = distance / float(scene.ours[0, SPEED]) + STOPPING_SECONDS
    return running if scene.running else min(distance / skills.walk_speed, running)
