"""The competitions that Eleven plays in."""

import math
from types import MappingProxyType

from soccer import field
from soccer.competition import Channel, Charging, Competition, Field, PassMode, Rules
from soccer.geometry import Point
from soccer.play_modes import Phase

# rcssserver3d 0.7.3. Its sizes are constants in `soccer.field`, because the NAO's kernels have them compiled in.
SIMSPARK = Competition(
    name="simspark",
    field=Field(
        half_length=field.HALF_LENGTH,
        half_width=field.HALF_WIDTH,
        goal_half_width=field.GOAL_HALF_WIDTH,
        goal_height=field.GOAL_HEIGHT,
        goal_depth=field.GOAL_DEPTH,
        area_depth=field.PENALTY_AREA_DEPTH,
        area_half_width=field.PENALTY_AREA_HALF_WIDTH,
        penalty_area_depth=field.PENALTY_AREA_DEPTH,
        penalty_area_half_width=field.PENALTY_AREA_HALF_WIDTH,
        circle_radius=field.CENTRE_CIRCLE_RADIUS,
        ball_radius=field.BALL_RADIUS,
    ),
    team_size=field.TEAM_SIZE,
    cycle=field.CYCLE,
    rules=Rules(
        half_seconds=300.0,
        goal_pause=3.0,
        restart_pause=1.0,
        restart_seconds=15.0,
        restart_distance=field.CENTRE_CIRCLE_RADIUS,
        indirect=frozenset({Phase.KICK_OFF, Phase.KICK_IN, Phase.FREE_KICK, Phase.OFFSIDE}),
        max_defenders=3,
        goal_kick_spot=Point(field.HALF_LENGTH - 1.0, 0.0),
        corner_spot=Point(
            field.HALF_LENGTH - field.BALL_RADIUS, (field.HALF_WIDTH + field.GOAL_HALF_WIDTH) / 2 - field.BALL_RADIUS
        ),
        pass_mode=PassMode(seconds=4.0, radius=1.0, reach=0.5, ball_speed=0.05, retry_seconds=3.0, ban_seconds=10.0),
        charging=Charging(speed=0.4, near_ball=1.0, angle_off_ball=math.radians(30)),
    ),
    channel=Channel(slot_cycles=2, delay_cycles=2, echo=True),
)

# RCSSServerMJ 0.2.1, with its rules `ssim26`.
MUJOCO = Competition(
    name="mujoco",
    field=Field(
        half_length=27.5,
        half_width=18.0,
        goal_half_width=1.83,
        goal_height=1.83,
        goal_depth=1.0,
        area_depth=4.0,
        area_half_width=3.65,
        penalty_area_depth=9.0,
        penalty_area_half_width=8.25,
        circle_radius=5.5,
        ball_radius=0.11,
    ),
    team_size=7,
    cycle=0.02,
    rules=Rules(
        half_seconds=300.0,
        goal_pause=3.0,
        restart_pause=0.0,
        restart_seconds=15.0,
        restart_distance=5.5,
        indirect=frozenset({Phase.KICK_OFF, Phase.FREE_KICK, Phase.OFFSIDE}),
        max_defenders=2,
        goal_kick_spot=Point(25.5, 0.0),
        corner_spot=Point(27.5, 18.0),
        goal_kick_is_free_kick=False,
        lone_player_may_dribble=True,
        ban_radius=5.5,
        removes_misplaced=True,
    ),
    channel=Channel(slot_cycles=2, delay_cycles=2, echo=False),
    exact_vision=True,
)

COMPETITIONS = MappingProxyType({each.name: each for each in (SIMSPARK, MUJOCO)})
