"""The Hero's choice: shoot, pass, strike, conduct or clear, whichever is worth most, counting time and opponents.

`weigh_options` works in four steps, each on an array of `OPTION` records:

1. List directions and lengths that the robot's kicks can do.
2. Work out how long each touch takes, and how exact it is.
3. Follow the ball to where it ends (`strategy.outcomes`).
4. Add up the `Terms` of each option's worth.
"""

import math
from collections.abc import Sequence
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from basics.arrays import Floats, Records
from basics.records import as_record
from basics.tuples import make
from soccer.abilities import ALL_OUT_SHARE, Abilities
from soccer.competition import Field
from soccer.geometry import Point, clamp
from strategy.outcomes import OPTION, judge_options
from strategy.settings import Settings

# How far off its direction a kick from standing may be, in radians. The wider that is, the sooner the robot kicks.
PRECISE = 0.06
NORMAL = 0.16
QUICK = 0.45

_KICK, _CONDUCT, _STRIKE, _RUNNING_KICK = range(4)  # the values of an option's `touch`

# The options that are tried.
_LEFT_FAN = np.radians([0, 8, 16, 25, 35, 47, 60, 75, 90, 110, 135, 160])  # from the direction of their goal
_FAN = np.concatenate([_LEFT_FAN, -_LEFT_FAN[1:]])
_NOT_BACKWARDS = np.abs(_FAN) < 2.0  # going round the ball costs a striker less than playing it backwards
_AIMS = np.linspace(-0.7, 0.7, 5)  # the points on their goal line, as shares of half the goal's width
_LENGTH_STEP = 2.0  # m between two lengths of a kick
_MOST_LENGTHS = 4
_CLEARLY_LONGER = 1.5  # m beyond a strike's length, from where the running kick is tried

# The hardest running kicks fly, often higher than the crossbar.
_LOW_KICK_SHARE = 0.8  # of the longest; a kick of up to this length stays low
_FLIGHT_SHARE = 0.46  # of the longest, after which a harder one has come down below the crossbar
_CLEARLY_HARDER = 0.5  # m; the length of a choice that is kept changes a little as the ball is seen anew
_UNDER_BAR_CHANCE = 0.45  # of a harder one before that

# The time that a touch takes.
_AT_THE_BALL = 0.25  # m between the Hero and a ball that it can touch
_TOUCH_SECONDS = 0.25  # of a strike or of conducting, once the Hero is there
_ALIGN_SECONDS = 0.5  # to line up a kick to the NORMAL tolerance
_ALIGN_EXPONENT = 0.4  # half the tolerance takes 2 to this power times as long

_LATE_DUEL_DECAY = 0.7  # how fast the chance of a touch falls for a Hero who is second, in units of `ball.duel`
_LOYALTY_RANGE = 0.3  # m from the ball, within which loyalty to the last choice is greatest
_SHOT_CHANCE = 0.15  # a kick with a greater chance of a goal is called a shot
_PASS_CHANCE = 0.5  # any other with a greater chance of keeping the ball is called a pass


class BallPlay(Enum):
    SHOOT = "shoot"  # this and the next two are kicks from standing
    PASS = "pass"
    CLEAR = "clear"
    STRIKE = "strike"  # a kick out of the run: at the goal, to a team-mate, or to run after
    CONDUCT = "conduct"  # walking the ball along


ON_THE_MOVE = (BallPlay.STRIKE, BallPlay.CONDUCT)


class Terms(NamedTuple):
    """The parts of a choice's worth, which add up to it."""

    outcome: float = 0.0  # the worth of where the ball ends, times the chance that the touch comes off
    disturbed: float = 0.0  # the same for the other case: an opponent gets in the way, or the ball is mishit
    time: float = 0.0  # the cost of the seconds until we play the ball again
    own_goal: float = 0.0  # the risk of going round a ball in front of our goal
    passing: float = 0.0  # the bonus for a ball that a team-mate will have
    loyalty: float = 0.0  # the bonus for the last choice, so that the Hero does not dither


class Choice(NamedTuple):
    """One way to play the ball. Worth runs from -1, a goal against us, to 1, a goal for us."""

    play: BallPlay
    target: Point  # where the ball would stop
    tolerance: float = NORMAL  # rad
    worth: float = 0.0
    goal_chance: float = 0.0
    keep_chance: float = 0.0
    seconds: float = 0.0  # until the ball is touched
    receiver: int = 0  # the team-mate who will be first to the ball; 0 if that is the Hero
    terms: Terms = Terms()
    quick: bool = False  # for a STRIKE: the robot has a running kick too, and is not to use it


class BallScene(NamedTuple):
    """All that the Hero's choice depends on. Points are in metres, in the team's frame."""

    ball: Point
    hero: Point
    mates: Records  # of `strategy.race.RUNNER`
    theirs: Records  # the same for the opponents
    free_seconds: float  # until an opponent can be at the ball
    ban_seconds: float  # until a goal from this touch would count
    single_touch: bool  # at a restart the Hero may neither conduct the ball nor follow it
    running: bool  # the Hero must brake before a kick from standing
    abilities: Abilities
    field: Field
    settings: Settings


@lru_cache(maxsize=8)
def model_of(settings: Settings) -> Records:
    """Return the record of settings that the kernels of `strategy.race` and `strategy.outcomes` read."""
    return as_record(settings.worth, settings.race, settings.ball)


def weigh_options(scene: BallScene, last: Choice | None, targets: Sequence[Point] = ()) -> tuple[Choice, ...]:
    """Return every way to play the ball, the best first. If a set play gives `targets`, they are kicks to those."""
    rows = _options_to(scene, targets) or _free_options(scene)
    if last is not None:
        rows.append(_same_again(scene, last))
    options = np.concatenate(rows, dtype=OPTION)
    _plan_touches(scene, options)
    x, y = map(float, scene.ball)
    disturbed_worth = judge_options(x, y, options, scene.mates, scene.theirs, scene.field, model_of(scene.settings))
    terms = _terms(scene, options, disturbed_worth, ends_with_last=last is not None)
    best_first = np.argsort(-terms.sum(axis=1), kind="stable")
    return _as_choices(scene, options[best_first], terms[best_first])


def _free_options(scene: BallScene) -> list[Records]:
    """A Hero that can strike has no use for a hurried kick or for conducting, and none for any kick under pressure."""
    ball, abilities, goal = scene.ball, scene.abilities, scene.field.their_goal
    fan = ball.bearing_to(goal) + _FAN
    shots = np.arctan2(_AIMS * scene.field.goal_half_width - ball.y, goal.x - ball.x)
    to_goal = ball.distance_to(goal)

    rows = _running_kicks(scene, fan[_NOT_BACKWARDS], shots)
    if abilities.longest_strike and not scene.single_touch:
        shortest, longest = abilities.shortest_strike, abilities.longest_strike
        rows += [_options(fan[_NOT_BACKWARDS], length, NORMAL, _STRIKE) for length in _lengths(shortest, longest)]
        rows.append(_options(shots, longest, NORMAL, _STRIKE))
        under_pressure = scene.free_seconds < _walking_seconds(scene) + _ALIGN_SECONDS + abilities.kick_seconds
        if under_pressure or abilities.longest_kick <= max(longest, abilities.longest_running_kick):
            return rows
    else:
        rows += [_options(fan, (abilities.shortest_kick + abilities.longest_kick) / 2, QUICK)]
        if not scene.single_touch:
            rows.append(_options(fan, scene.settings.ball.conduct_length, NORMAL, _CONDUCT))

    shortest, longest = abilities.shortest_kick, abilities.longest_kick
    rows += [_options(fan, length, NORMAL) for length in _lengths(shortest, longest)]
    if to_goal < longest + 1:
        length = clamp(1.5 * to_goal + 2, shortest, longest)  # so that the shot is still fast on the line
        rows += [_options(shots, length, tolerance) for tolerance in (PRECISE, NORMAL, QUICK)]
    return rows


def _running_kicks(scene: BallScene, fan: Floats, shots: Floats) -> list[Records]:
    """Return the running kicks that go further than a strike, in the directions of the `fan` and of the `shots`."""
    shortest, longest = _shortest_running_kick(scene.abilities), scene.abilities.longest_running_kick
    if longest < shortest:
        return []
    rows = [_options(fan, length, NORMAL, _RUNNING_KICK) for length in _lengths(shortest, longest)]
    return [*rows, _options(shots, max(_hardest_shot(scene), shortest), NORMAL, _RUNNING_KICK)]


def _hardest_shot(scene: BallScene) -> float:
    """Return the length of the hardest running kick that passes under the crossbar from here."""
    longest = scene.abilities.longest_running_kick
    is_near = scene.ball.distance_to(scene.field.their_goal) < _FLIGHT_SHARE * longest
    return _LOW_KICK_SHARE * longest if is_near else longest


def _shortest_running_kick(abilities: Abilities) -> float:
    return max(abilities.shortest_running_kick, abilities.longest_strike + _CLEARLY_LONGER)


def _options_to(scene: BallScene, targets: Sequence[Point]) -> list[Records]:
    """Return a kick from standing to each target, and a running kick to each that is far enough for one."""
    ball, abilities = scene.ball, scene.abilities
    rows = [_kick_to(scene, target, NORMAL) for target in targets]
    for target in targets:
        length = min(ball.distance_to(target), abilities.longest_running_kick)
        if length >= _shortest_running_kick(abilities):
            rows.append(_options([ball.bearing_to(target)], length, NORMAL, _RUNNING_KICK))
    return rows


def _kick_to(scene: BallScene, target: Point, tolerance: float) -> Records:
    length = clamp(scene.ball.distance_to(target), scene.abilities.shortest_kick, scene.abilities.longest_kick)
    return _options([scene.ball.bearing_to(target)], length, tolerance)


def _same_again(scene: BallScene, last: Choice) -> Records:
    if last.play not in ON_THE_MOVE:
        return _kick_to(scene, last.target, last.tolerance)
    length = scene.ball.distance_to(last.target)
    touch = _STRIKE if last.play is BallPlay.STRIKE else _CONDUCT
    if touch == _STRIKE and not last.quick and scene.abilities.needs_running_kick(length):
        touch = _RUNNING_KICK
    return _options([scene.ball.bearing_to(last.target)], length, NORMAL, touch)


def _lengths(shortest: float, longest: float) -> list[float]:
    count = min(1 + round((longest - shortest) / _LENGTH_STEP), _MOST_LENGTHS)
    lengths: list[float] = np.linspace(shortest, longest, count).tolist()
    return lengths


def _options(directions: Floats | list[float], length: float, tolerance: float, touch: int = _KICK) -> Records:
    """Return one `OPTION` record for each of the `directions` on the field."""
    options = np.zeros(len(directions), OPTION)
    options["direction"] = directions
    options["length"] = length
    options["tolerance"] = tolerance
    options["touch"] = touch
    return options


def _plan_touches(scene: BallScene, options: Records) -> None:
    """Fill in how long each touch takes, how exact it is, and how soon the Hero can follow it."""
    abilities, race, settings = scene.abilities, scene.settings.race, scene.settings.ball
    is_running_kick = options["touch"] == _RUNNING_KICK
    is_strike = is_running_kick | (options["touch"] == _STRIKE)
    is_conduct = options["touch"] == _CONDUCT
    tolerance = options["tolerance"]
    orbit = _orbit_angles(scene, options)

    run_up = scene.hero.distance_to(scene.ball) / abilities.travel_speed
    striking = run_up + _TOUCH_SECONDS + settings.orbit_running * orbit
    striking += is_running_kick * abilities.running_kick_delay
    walk_up = _walking_seconds(scene) + settings.orbit_walking * np.maximum(orbit - tolerance / 2, 0)
    kicking = _ALIGN_SECONDS * (NORMAL / tolerance) ** _ALIGN_EXPONENT + abilities.kick_seconds
    options["seconds"] = np.where(is_strike, striking, walk_up + np.where(is_conduct, _TOUCH_SECONDS, kicking))
    # An early touch would waste the goal, and a runner may cut its way round the ball short. So only part counts.
    options["counts"] = np.where(is_strike, run_up, options["seconds"]) / 2 >= scene.ban_seconds
    may_fly_over = is_running_kick & (options["length"] > _hardest_shot(scene) + _CLEARLY_HARDER)
    options["counts"][may_fly_over] *= _UNDER_BAR_CHANCE
    options["lofted"] = is_running_kick & (options["length"] > ALL_OUT_SHARE * abilities.longest_running_kick)
    options["error"] = np.where(is_strike, settings.strike_error, np.hypot(settings.kick_error, tolerance / 2))
    options["error"][is_running_kick] = math.hypot(abilities.running_kick_error, settings.running_kick_hurry)
    options["length_error"] = np.where(is_running_kick, abilities.running_kick_scatter, settings.length_error)

    chase = options["length"] / max(abilities.run_speed, abilities.walk_speed)
    delay = np.where(is_strike, race.striker_delay, race.kicker_delay)
    options["follow"] = math.inf if scene.single_touch else np.where(is_conduct, chase / 2, chase + delay)


def _orbit_angles(scene: BallScene, options: Records) -> Floats:
    """Return the radians by which the Hero must go round the ball for each option."""
    turn = options["direction"] - scene.hero.bearing_to(scene.ball)
    angles: Floats = np.abs((turn + math.pi) % math.tau - math.pi)
    return angles


def _walking_seconds(scene: BallScene) -> float:
    """Return the seconds until the Hero is at the ball and walking. One that runs there has to stop first."""
    distance = max(scene.hero.distance_to(scene.ball) - _AT_THE_BALL, 0.0)
    by_running = distance / scene.abilities.travel_speed + scene.settings.ball.stopping
    return by_running if scene.running else min(distance / scene.abilities.walk_speed, by_running)


def _success_chances(scene: BallScene, options: Records) -> Floats:
    """Return the chance that each touch comes off. It is logistic in the Hero's lead over the first opponent.

    Even an opponent who is there first needs time to play the ball, so the chance falls more slowly for a late Hero.
    """
    settings = scene.settings.ball
    lead = np.clip((scene.free_seconds - options["seconds"]) / settings.duel, -30, 30)
    when_early = 1 / (1 + np.exp(-lead))
    when_late = np.exp(_LATE_DUEL_DECAY * np.minimum(lead, 0)) / 2
    chances: Floats = np.maximum(when_early, when_late)
    if scene.abilities.longest_strike:
        mishits = np.full(len(options), settings.mishit)
        mishits[options["touch"] == _STRIKE] = settings.strike_mishit
        mishits[options["touch"] == _RUNNING_KICK] = settings.running_kick_mishit
        chances *= 1 - mishits
    return chances


def _terms(scene: BallScene, options: Records, disturbed_worth: float, ends_with_last: bool) -> Floats:
    """Return a row of `Terms` for each option. If `ends_with_last`, the last option is the choice made before."""
    settings, ball = scene.settings.ball, scene.ball
    success = _success_chances(scene, options)
    outcome = success * options["outcome"]
    disturbed = (1 - success) * disturbed_worth

    conducting = np.where(options["touch"] == _CONDUCT, options["length"] / scene.abilities.conduct_speed, 0.0)
    time = -scene.settings.worth.second_cost * (options["seconds"] + conducting + success * options["wait"])

    near_our_goal = math.exp(-ball.distance_to(scene.field.our_goal) / scene.field.area_depth)
    own_goal = -settings.own_goal_risk * near_our_goal * _orbit_angles(scene, options) / math.pi

    passing = settings.pass_bonus * success * options["passed"]

    loyalty = np.zeros(len(options))
    if ends_with_last:
        near_ball = math.exp(-max(scene.hero.distance_to(ball) - _LOYALTY_RANGE, 0.0))
        loyalty[-1] = settings.loyalty * (1 + 2 * near_ball)
    return np.column_stack([outcome, disturbed, time, own_goal, passing, loyalty])


def _as_choices(scene: BallScene, options: Records, terms: Floats) -> tuple[Choice, ...]:
    columns = options[["touch", "direction", "length", "tolerance", "goal", "kept", "seconds", "receiver"]]
    has_running_kick = scene.abilities.longest_running_kick > 0
    choices = []
    for option, parts in zip(columns.tolist(), terms.tolist(), strict=True):
        touch, direction, length, tolerance, goal_chance, keep_chance, seconds, receiver = option
        play = _name_play(touch, goal_chance, keep_chance)
        target = scene.ball.moved(direction, length)
        quick = touch == _STRIKE and has_running_kick
        judgement = sum(parts), goal_chance, keep_chance, seconds, int(receiver), make(Terms, parts)
        choices.append(make(Choice, (play, target, tolerance, *judgement, quick)))
    return tuple(choices)


def _name_play(touch: float, goal_chance: float, keep_chance: float) -> BallPlay:
    if touch != _KICK:
        return BallPlay.CONDUCT if touch == _CONDUCT else BallPlay.STRIKE
    if goal_chance > _SHOT_CHANCE:
        return BallPlay.SHOOT
    return BallPlay.PASS if keep_chance > _PASS_CHANCE else BallPlay.CLEAR
