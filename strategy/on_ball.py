"""The Hero's choice: shoot, pass, strike, conduct or clear, whichever is worth most, counting time and opponents."""

import math
from collections.abc import Sequence
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from basics.arrays import Floats, Records
from basics.records import as_record
from soccer.abilities import Abilities
from soccer.competition import Field
from soccer.geometry import Point
from strategy.outcomes import OPTION, judge_options
from strategy.settings import BallSettings, Settings

PRECISE, NORMAL, QUICK = 0.06, 0.16, 0.45  # tolerances of direction, in radians

_KICK, _CONDUCT, _STRIKE = range(3)  # the touches
_FAN = np.radians([0, 8, 16, 25, 35, 47, 60, 75, 90, 110, 135, 160])
_FAN = np.concatenate([_FAN, -_FAN[1:]])
_NOT_BACK = np.abs(_FAN) < 2.0  # going round the ball costs a striker less than playing it backwards
_AIMS = np.linspace(-0.65, 0.65, 5)  # of the goal's half width
_LENGTHS = 4  # that are tried of a kick, at most
_ALIGN_SECONDS = 0.5  # to the NORMAL tolerance
_TOUCH_SECONDS = 0.25  # of a strike or of conducting, beyond the way to the ball


class BallPlay(Enum):
    SHOOT = "shoot"  # this and the next two are kicks from standing
    PASS = "pass"
    CLEAR = "clear"
    STRIKE = "strike"  # a kick out of the run: at the goal, to a team-mate, or to run after
    CONDUCT = "conduct"


ON_THE_MOVE = (BallPlay.STRIKE, BallPlay.CONDUCT)


class Terms(NamedTuple):
    """The parts of a choice's worth, which add up to it."""

    outcome: float = 0.0  # where the ball ends, times the chance that the touch comes off
    disturbed: float = 0.0  # the rest: an opponent gets in the way, or the ball is mishit
    time: float = 0.0
    own_goal: float = 0.0
    passing: float = 0.0
    loyalty: float = 0.0  # to the last choice


class Choice(NamedTuple):
    """One way to play the ball. Worth runs from -1, a goal against us, to 1."""

    play: BallPlay
    target: Point
    tolerance: float = NORMAL
    worth: float = 0.0
    goal_chance: float = 0.0
    keep_chance: float = 0.0
    seconds: float = 0.0  # until the ball is touched
    receiver: int = 0  # the team-mate who will be first to it; 0 if that is the Hero
    terms: Terms = Terms()


class Scene(NamedTuple):
    """Robots are records of `strategy.race.RUNNER`."""

    ball: Point
    hero: Point
    mates: Records
    theirs: Records
    free_seconds: float  # until an opponent can be at the ball
    ban_seconds: float  # until a goal from this touch would count
    single_touch: bool  # at a restart the Hero may neither conduct the ball nor follow it
    running: bool
    abilities: Abilities
    field: Field
    settings: Settings


@lru_cache(maxsize=8)
def model_of(settings: Settings) -> Records:
    """The numbers that the kernels of `strategy.race` and `strategy.outcomes` read."""
    return as_record(settings.worth, settings.race, settings.ball)


def weigh_options(scene: Scene, last: Choice | None, targets: Sequence[Point] = ()) -> tuple[Choice, ...]:
    """Every way to play the ball, the best first; to one of `targets`, if a set play gives any."""
    ball, options = scene.ball, _options(scene, last, targets)
    _plan_touches(scene, options)
    model = model_of(scene.settings)
    disturbed = judge_options(float(ball.x), float(ball.y), options, scene.mates, scene.theirs, scene.field, model)
    terms = _terms(scene, options, disturbed, last is not None)
    best_first = np.argsort(-terms.sum(axis=1), kind="stable")
    facts = options[best_first][["touch", "direction", "length", "tolerance", "goal", "kept", "seconds", "receiver"]]
    return tuple(
        Choice(
            _name(touch, goal, kept),
            ball.moved(way, length),
            tolerance,
            sum(parts),
            goal,
            kept,
            seconds,
            int(mate),
            Terms(*parts),
        )
        for (touch, way, length, tolerance, goal, kept, seconds, mate), parts in zip(
            facts.tolist(), terms[best_first].tolist(), strict=True
        )
    )


def _name(touch: float, goal: float, kept: float) -> BallPlay:
    if touch != _KICK:
        return BallPlay.CONDUCT if touch == _CONDUCT else BallPlay.STRIKE
    return BallPlay.SHOOT if goal > 0.15 else BallPlay.PASS if kept > 0.5 else BallPlay.CLEAR


def _options(scene: Scene, last: Choice | None, targets: Sequence[Point]) -> Records:
    """The last choice, if there is one, ends the list."""
    ball, able = scene.ball, scene.abilities

    def kick_to(target: Point, tolerance: float) -> Records:
        length = min(max(ball.distance_to(target), able.shortest_kick), able.longest_kick)
        return _rows([ball.bearing_to(target)], length, tolerance)

    rows = [kick_to(target, NORMAL) for target in targets] or _free_options(scene)
    if last is not None and last.play in ON_THE_MOVE:
        touch = _STRIKE if last.play is BallPlay.STRIKE else _CONDUCT
        rows.append(_rows([ball.bearing_to(last.target)], ball.distance_to(last.target), NORMAL, touch))
    elif last is not None:
        rows.append(kick_to(last.target, last.tolerance))
    return np.concatenate(rows)


def _free_options(scene: Scene) -> list[Records]:
    """A Hero that can strike has no use for a hurried kick or for conducting, and none for any kick under pressure."""
    ball, able, goal = scene.ball, scene.abilities, scene.field.their_goal
    fan, to_goal = ball.bearing_to(goal) + _FAN, ball.distance_to(goal)
    aims = np.arctan2(_AIMS * scene.field.goal_half_width - ball.y, goal.x - ball.x)
    firm = 1.5 * to_goal + 2  # a shot that is still fast on the line
    if able.longest_strike and not scene.single_touch:
        lengths = _lengths(able.shortest_strike, able.longest_strike)
        rows = [_rows(fan[_NOT_BACK], length, NORMAL, _STRIKE) for length in lengths]
        rows.append(_rows(aims, min(max(firm, able.shortest_strike), able.longest_strike), NORMAL, _STRIKE))
        hurried = scene.free_seconds < _walking_seconds(scene) + _ALIGN_SECONDS + able.kick_seconds
        if hurried or able.longest_kick <= able.longest_strike:
            return rows
    else:
        rows = [_rows(fan, (able.shortest_kick + able.longest_kick) / 2, QUICK)]
        rows += [] if scene.single_touch else [_rows(fan, scene.settings.ball.conduct_length, NORMAL, _CONDUCT)]
    rows += [_rows(fan, length, NORMAL) for length in _lengths(able.shortest_kick, able.longest_kick)]
    if to_goal < able.longest_kick + 1:
        length = min(max(firm, able.shortest_kick), able.longest_kick)
        rows += [_rows(aims, length, tolerance) for tolerance in (PRECISE, NORMAL, QUICK)]
    return rows


def _lengths(shortest: float, longest: float) -> list[float]:
    """About 2 m apart, or further for a wide range."""
    lengths: list[float] = np.linspace(shortest, longest, min(1 + round((longest - shortest) / 2), _LENGTHS)).tolist()
    return lengths


def _rows(directions: Floats | list[float], length: float, tolerance: float, touch: int = _KICK) -> Records:
    rows = np.zeros(len(directions), OPTION)
    rows["direction"], rows["length"], rows["tolerance"], rows["touch"] = directions, length, tolerance, touch
    return rows


def _plan_touches(scene: Scene, options: Records) -> None:
    """How long each touch takes, how exact it is, and how soon the Hero can follow it."""
    able, race, settings = scene.abilities, scene.settings.race, scene.settings.ball
    tolerance, strikes, conducts = options["tolerance"], options["touch"] == _STRIKE, options["touch"] == _CONDUCT
    turn = _turn(scene, options)
    running = scene.hero.distance_to(scene.ball) / able.travel_speed + _TOUCH_SECONDS + settings.orbit_running * turn
    walking = _walking_seconds(scene) + settings.orbit_walking * np.maximum(turn - tolerance / 2, 0)
    kicking = _ALIGN_SECONDS * (NORMAL / tolerance) ** 0.4 + able.kick_seconds
    options["seconds"] = np.where(strikes, running, walking + np.where(conducts, _TOUCH_SECONDS, kicking))
    options["counts"] = options["seconds"] / 2 >= scene.ban_seconds  # half, since an early touch would waste the goal
    options["error"] = np.where(strikes, settings.strike_error, np.hypot(settings.kick_error, tolerance / 2))
    chase = options["length"] / max(able.run_speed, able.walk_speed)
    follow = np.where(conducts, chase / 2, chase + np.where(strikes, race.striker_delay, race.kicker_delay))
    options["follow"] = math.inf if scene.single_touch else follow


def _turn(scene: Scene, options: Records) -> Floats:
    """The angle by which the Hero must go round the ball."""
    turn: Floats = np.abs((options["direction"] - scene.hero.bearing_to(scene.ball) + math.pi) % math.tau - math.pi)
    return turn


def _walking_seconds(scene: Scene) -> float:
    """Until the Hero is at the ball and walking. One that is running, or will, has to stop first."""
    distance = max(scene.hero.distance_to(scene.ball) - 0.25, 0.0)
    running = distance / scene.abilities.travel_speed + scene.settings.ball.stopping
    return running if scene.running else min(distance / scene.abilities.walk_speed, running)


def _undisturbed(scene: Scene, options: Records, settings: BallSettings) -> Floats:
    """Even an opponent who is there first needs time to play the ball, so a duel is never sure to be lost."""
    lead = np.clip((scene.free_seconds - options["seconds"]) / settings.duel, -30, 30)
    chances: Floats = np.maximum(1 / (1 + np.exp(-lead)), np.exp(0.7 * np.minimum(lead, 0)) / 2)
    if scene.abilities.longest_strike:  # a poor strike is soon followed by the next
        chances *= np.where(options["touch"] == _STRIKE, 1.0, 1 - settings.mishit)
    return chances


def _terms(scene: Scene, options: Records, disturbed: float, ends_with_last: bool) -> Floats:
    """A row of `Terms` for each option."""
    settings, ball = scene.settings.ball, scene.ball
    done = _undisturbed(scene, options, settings)
    conducting = np.where(options["touch"] == _CONDUCT, options["length"] / scene.abilities.conduct_speed, 0.0)
    time = -scene.settings.worth.second_cost * (options["seconds"] + conducting + done * options["wait"])
    danger = math.exp(-ball.distance_to(scene.field.our_goal) / scene.field.area_depth)
    own_goal = -settings.own_goal_risk * danger * _turn(scene, options) / math.pi
    loyalty = np.zeros(len(options))
    loyalty[-1] = ends_with_last * settings.loyalty * (1 + 2 * math.exp(-max(scene.hero.distance_to(ball) - 0.3, 0.0)))
    passing = settings.pass_bonus * done * options["passed"]
    return np.column_stack([done * options["outcome"], (1 - done) * disturbed, time, own_goal, passing, loyalty])
