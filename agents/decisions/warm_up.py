"""Compiles the decisions' kernels before a socket opens."""

import numpy as np

from agents.beliefs import Ball
from agents.decisions.settings import Tactics
from agents.nao.world.ball_physics import crossing
from soccer.geometry import Point
from strategy.navigation.navigator import Navigator
from strategy.on_ball import Scene, Skills, choose_play
from strategy.pitch import CENTRE
from strategy.roles import BY_NUMBER, propose_roles


def warm_up_decisions(tactics: Tactics) -> None:
    """Both kinds of navigation are included, since a reload may switch to the other."""
    targets = tactics.formations["attack"].at(CENTRE)
    propose_roles({2: CENTRE}, targets, BY_NUMBER, BY_NUMBER, hero=0, hero_role=1)
    for navigator in (Navigator("potential_field", 0), Navigator("rrt", 0)):
        navigator.plan(CENTRE, Point(2.0, 0.0), [(1.0, 0.0, 0.5)])
    rolling = Point(2.0, 0.0)
    crossing(Ball(CENTRE, 0.04, rolling, CENTRE, rolling, 0.0, 0.0, 0.0), 1.0)
    robots = np.ones((1, 5))
    choose_play(Scene(CENTRE, robots, robots, 1.0, 0.0, False), Skills(1.0, 0.5, 3.0, 10.0, 1.0), None)
