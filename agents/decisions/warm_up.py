"""Compiles the decisions' kernels before a socket opens."""

import numpy as np

from agents.decisions.settings import Tactics
from soccer.abilities import Abilities
from soccer.competition import CENTRE
from soccer.competitions import SIMSPARK
from soccer.geometry import Point
from strategy.navigation.navigator import Mover, Navigator, Obstacle
from strategy.offers import open_place
from strategy.on_ball import Scene, model_of, weigh_options
from strategy.race import RUNNER, quickest
from strategy.roles import propose_roles


def warm_up_decisions(tactics: Tactics) -> None:
    """Both kinds of navigation are included, since a reload may switch to the other. Any field will do."""
    settings, targets = tactics.settings, tactics.formations["attack"].at(CENTRE)
    roles = range(len(targets))
    propose_roles({2: CENTRE}, targets, roles, roles, hero=0, hero_role=1, loyalty=1.0)
    navigator = Navigator(None, 0)
    for method in ("potential_field", "rrt"):
        navigator.configure(method, settings.navigation)
        navigator.plan(Mover(CENTRE, CENTRE, 1.0, 1.0), Point(2.0, 0.0), [Obstacle(1.0, 0.0, 0.0, 0.0, 0.5, 0.4)])
    runners, able = np.ones(1, RUNNER), Abilities(1.0, 0.5, 3.0, 10.0, 1.0)
    weigh_options(Scene(CENTRE, CENTRE, runners, runners, 1.0, 0.0, False, False, able, SIMSPARK.field, settings), None)
    quickest(0.0, 0.0, runners, 1.0, model_of(settings))
    open_place(1.0, 0.0, 0.0, 0.0, runners, 1.0, 1.0)
