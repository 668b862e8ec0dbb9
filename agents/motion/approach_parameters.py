"""An approach file: how the behaviours steer the walk. Metres and seconds."""

from typing import Literal

from agents.motion.tunable import MotionFile, tunable


class ApproachFile(MotionFile):
    kind: Literal["approach"]
    speed: float = tunable(1.2, 0.1, 0.1, 3)  # asked of the walk, which applies its own limits
    braking: float = tunable(0.9, 0.15, 0.1, 10)
    gain: float = tunable(0.8, 0.1, 0.1, 1.5)  # the share of a small error that one step removes
    turn_braking_deg: float = tunable(300.0, 50, 30, 5000)
    turn_gain: float = tunable(0.7, 0.1, 0.1, 1.5)
    face_travel_beyond: float = tunable(1.0, 0.15, 0.1, 4)
    face_goal_within: float = tunable(0.3, 0.08, 0, 2)
    speed_while_turning: float = tunable(0.3, 0.1, 0, 1)  # the share that is left when facing the wrong way
    sprint_beyond: float = tunable(1.5, 0.2, 0.5, 10)
    sprint_within_deg: float = tunable(20.0, 4, 1, 60)
    # Round the ball.
    circle_radius: float = tunable(0.3, 0.02, 0.22, 0.8)
    circle_lead_deg: float = tunable(50.0, 8, 10, 90)
    line_up_within_deg: float = tunable(30.0, 5, 5, 80)
    # Conducting it.
    conduct_speed: float = tunable(0.8, 0.1, 0.1, 3)
    conduct_corridor: float = tunable(0.07, 0.015, 0.01, 0.4)
    conduct_within_deg: float = tunable(25.0, 5, 5, 80)
    conduct_aside: float = tunable(0.03, 0.012, 0, 0.12)  # of the ball from the robot's middle
    conduct_gain: float = tunable(0.5, 0.1, 0.05, 1.5)
