"""The value of each tactical setting that a team.yaml leaves out.

SimSpark's defaults stand in `strategy/settings.py`, beside each setting's meaning. MuJoCo's stand here.
"""

from functools import cache
from pathlib import Path

from basics.documents import Model, load_document
from strategy.settings import Settings

# The field is about twice as long as SimSpark's, and the robot twice as large.
# A setting that is not listed has the same default on both platforms.
_MUJOCO = {
    "hero.keeper_reach": 6,
    "hero.challenger": 0.5,
    "hero.ready_within": 4.5,
    "position.attack_line": 2,
    "position.role_loyalty": 2,
    "position.hero_room": 3.5,
    "position.elbow_room": 1.3,
    "position.restlessness": 0.6,
    "position.jog": 2.2,
    "position.rule_margin": 0.8,
    "marking.shooting_range": 22,
    "marking.min_ball_distance": 4,
    "marking.max_behind_ball": 5,
    "marking.hysteresis": 1,
    "marking.distance": 2,
    "defence.contain_beyond": 1.6,
    "defence.contain_distance": 1.8,
    "defence.cover_seconds": 2,
    "defence.goalmouth": 2,
    "defence.cover_within": 3,
    "passes.shortest": 4,
    "passes.wait_behind": 1.2,
    "passes.wait_beside": 0,
    "passes.side_on_deg": 0,
    "passes.run_up": 0,
    "passes.meet_within": 3.5,
    "passes.offer_radius": 2.5,
    "passes.lane_width": 2.5,
    "worth.chance": 0.35,
    "worth.chance_range": 22,
    "worth.risk_range": 13,
    "worth.narrow_angle": 5,
    "worth.goal_kick": 0.1,
    "worth.restart_cost": 0.05,
    "worth.second_cost": 0.008,
    "race.doubt": 1.8,
    "race.momentum": 0.4,
    "race.way_round": 1.2,
    "race.pace": 0.85,
    "race.roll_seconds": 1.5,
    "race.striker_delay": 0.8,
    "ball.strike_mishit": 0,
    "ball.strike_error": 0.09,
    "ball.length_error": 0.12,
    "ball.body_reach": 0.45,
    "ball.keeper_reach": 0.4,
    "ball.slow_reach": 0.4,
    "ball.orbit_running": 0.9,
    "ball.duel": 0.6,
    "ball.kept_if_disturbed": 0.15,
    "ball.loyalty": 0.03,
    "ball.conduct_length": 3,
    "ball.spot_reached": 2.5,
    "ball.pass_bonus": 0.01,
    "keeper.depth": 1.5,
    "keeper.block_reach": 0.5,
    "keeper.dive_reach": 1.8,
    "keeper.short_margin": 1,
    "keeper.wide_margin": 0.6,
    "keeper.alert_within": 28,
    "keeper.restlessness": 0.25,
    "navigation.mate_room": 0.9,
    "navigation.hero_room": 1.4,
    "navigation.opponent_room": 1.3,
    "navigation.duel_room": 0.75,
    "navigation.duel_within": 2.5,
    "navigation.stride": 0.25,
    "navigation.berth": 0.3,
    "navigation.swerving": 0.6,
    "navigation.wariness": 0.15,
    "navigation.ball_room": 0.8,
    "navigation.post_room": 0.5,
    "navigation.speed_at_ball": 10,
    "navigation.braking": 2.2,
    "navigation.foul_cost": 2.5,
    "navigation.bump_cost": 5,
    "navigation.tackle_cost": 0.8,
}

DEFAULTS = {
    "simspark": Settings(),
    "mujoco": Settings().changed(_MUJOCO),
}


class _Version1Defaults(Model):
    simspark: Settings
    mujoco: Settings


@cache
def version1_defaults(platform: str) -> Settings:
    """Return the defaults that suit the networks and formations which came with a team.yaml of version 1."""
    by_platform = dict(load_document(Path(__file__).with_name("version1_defaults.yaml"), _Version1Defaults))
    frozen: Settings = by_platform[platform]
    return frozen.over(DEFAULTS[platform])
