"""An approach file, which tunes how the behaviours steer the walk: to a place, round the ball, and with the ball.

The arguments of `tunable` are the default, the optimiser's first spread, and the lowest and highest value.
"""

from typing import Literal

from agents.motion.tunable import MotionFile, tunable


class ApproachFile(MotionFile):
    kind: Literal["approach"]

    # Walking to a pose.
    speed: float = tunable(1.2, 0.1, 0.1, 3)  # m/s that are asked of the walk, which applies its own limits
    braking: float = tunable(0.9, 0.15, 0.1, 10)  # m/s^2
    gain: float = tunable(0.8, 0.1, 0.1, 1.5)  # the share of a small error in position that one step removes
    turn_braking_deg: float = tunable(300.0, 50, 30, 5000)  # degrees/s^2
    turn_gain: float = tunable(0.7, 0.1, 0.1, 1.5)  # the share of a small error in heading that one step removes
    face_travel_beyond: float = tunable(1.0, 0.15, 0.1, 4)  # m; further from that pose, the robot faces where it walks
    face_goal_within: float = tunable(0.3, 0.08, 0, 2)  # m; nearer, it has turned into that pose's heading
    speed_while_turning: float = tunable(0.3, 0.1, 0, 1)  # the share of the speed that is left facing the wrong way
    sprint_beyond: float = tunable(1.5, 0.2, 0.5, 10)  # m; the robot sprints to a place that is this far away
    sprint_within_deg: float = tunable(20.0, 4, 1, 60)  # and this nearly straight ahead

    # Walking round the ball.
    circle_radius: float = tunable(0.3, 0.02, 0.22, 0.8)  # m
    circle_lead_deg: float = tunable(50.0, 8, 10, 90)  # how far ahead on that circle the robot aims
    line_up_within_deg: float = tunable(30.0, 5, 5, 80)  # with this much of the circle to go, it walks straight there

    # Conducting the ball, that is, dribbling. The robot walks through the ball while it is in a corridor behind it.
    conduct_speed: float = tunable(0.8, 0.1, 0.1, 3)  # m/s
    conduct_corridor: float = tunable(0.07, 0.015, 0.01, 0.4)  # m; half of the corridor's width near the ball
    conduct_within_deg: float = tunable(25.0, 5, 5, 80)  # the largest error in heading
    conduct_aside: float = tunable(0.03, 0.012, 0, 0.12)  # m that the ball is kept to one side of the robot's middle
    conduct_gain: float = tunable(0.5, 0.1, 0.05, 1.5)  # the share of a sideways error that one step removes
