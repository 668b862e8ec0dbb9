"""From the Hero's beliefs to the scene on which `strategy.on_ball` chooses a play."""

import math

import numpy as np

from agents.beliefs import Track
from agents.decisions.restarts import PASS_MODE_SECONDS, RESTARTS
from agents.decisions.situation import MAX_TRACK_AGE, Situation
from soccer.field import GOALKEEPER
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.hero import FALLEN_SECONDS
from strategy.on_ball import Scene

OPPONENT_SPEED = 0.9
BODY_HALF_WIDTH = 0.2
KEEPER_HALF_WIDTH = 0.5


def describe_scene(situation: Situation, speed: float, running: bool) -> Scene:
    """`speed` is that of our own players."""
    beliefs, (phase_seconds, ban_seconds, _) = situation.beliefs, situation.restrictions
    ours = [(beliefs.pose.x, beliefs.pose.y, 0.0, BODY_HALF_WIDTH, speed)]
    ours += [_row(track, speed) for track in beliefs.teammates if track.age < MAX_TRACK_AGE]
    theirs = [_row(track, OPPONENT_SPEED) for track in beliefs.opponents]
    phase = beliefs.game.phase
    free = min((_seconds_to(situation.ball, track) for track in beliefs.opponents), default=math.inf)
    if phase is Phase.PASS:
        free += max(PASS_MODE_SECONDS - phase_seconds, 0.0)
    restart = phase in RESTARTS
    arrays = np.array(ours, float), np.array(theirs, float).reshape(-1, 5)
    return Scene(situation.ball, *arrays, math.inf if restart else free, ban_seconds, restart, running)


def _row(track: Track, speed: float) -> tuple[float, float, float, float, float]:
    """A goalkeeper covers more, and is slower to leave its place."""
    keeps = track.number == GOALKEEPER
    delay = FALLEN_SECONDS * track.fallen + 1.0 * keeps
    return *track.position, delay, KEEPER_HALF_WIDTH if keeps else BODY_HALF_WIDTH, speed


def _seconds_to(ball: Point, opponent: Track) -> float:
    """One that has not been seen for a while may have come nearer, but is as likely to have left."""
    unseen = min(opponent.age, 1.0) if opponent.age < MAX_TRACK_AGE else -1.0
    return max(opponent.position.distance_to(ball) / OPPONENT_SPEED - unseen, 0.0) + FALLEN_SECONDS * opponent.fallen
