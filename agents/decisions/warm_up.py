"""Compiles the decisions' kernels before a socket opens, by calling each once with made-up values."""

import numpy as np

from agents.decisions.settings import Tactics
from soccer.abilities import Abilities
from soccer.competition import CENTRE
from soccer.competitions import SIMSPARK
from soccer.geometry import Point
from strategy.navigation.navigator import Mover, Navigator, Obstacle
from strategy.offers import open_place
from strategy.on_ball import BallScene, model_of, weigh_options
from strategy.race import OURS, RUNNER, quickest
from strategy.roles import propose_roles
from strategy.settings import Settings


def warm_up_decisions(tactics: Tactics) -> None:
    targets = tactics.formations["attack"].at(CENTRE)
    roles = range(len(targets))
    propose_roles({2: CENTRE}, targets, roles, roles, hero=0, hero_role=1, loyalty=1.0)
    _warm_up_navigation(tactics.settings)
    _warm_up_ball_play(tactics.settings)


def _warm_up_navigation(settings: Settings) -> None:
    """Both methods are compiled, since a reload may switch to the other."""
    navigator = Navigator(charging=None, seed=0)
    mover = Mover(position=CENTRE, velocity=CENTRE, top_speed=1.0, turn_rate=1.0)
    in_the_way = Obstacle(x=1.0, y=0.0, speed_x=0.0, speed_y=0.0, radius=0.5, contact=0.4)
    for method in ("potential_field", "rrt"):
        navigator.configure(method, settings.navigation)
        navigator.plan(mover, Point(2.0, 0.0), [in_the_way])


def _warm_up_ball_play(settings: Settings) -> None:
    runners = np.ones(1, RUNNER)
    scene = BallScene(
        ball=CENTRE,
        hero=CENTRE,
        mates=runners,
        theirs=runners,
        free_seconds=1.0,
        ban_seconds=0.0,
        single_touch=False,
        running=False,
        abilities=Abilities(walk_speed=1.0, conduct_speed=0.5, shortest_kick=3.0, longest_kick=10.0, kick_seconds=1.0),
        field=SIMSPARK.field,  # any field has the same type
        settings=settings,
    )
    weigh_options(scene, None)
    quickest(0.0, 0.0, runners, OURS, model_of(settings))
    open_place(1.0, 0.0, 0.0, 0.0, runners, 1.0, 1.0)
