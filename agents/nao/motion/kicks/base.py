"""What every kick's file says about itself: how far it kicks, and where the ball must lie."""

import math

from pydantic import Field, model_validator

from agents.motion.tunable import MotionFile, tunable
from soccer.geometry import Pose

# How far the ball may be off its spot when a kick begins: in x and y (m), and in direction (rad). Kicks are tuned over
# this window.
WINDOW = Pose(0.012, 0.012, 0.07)


class KickFile(MotionFile):
    shortest: float = Field(gt=0)  # m; the range of distances that the kick can be asked for
    longest: float = Field(gt=0)
    # The ball's spot (m) and the way it leaves, from the kicking foot's ankle as that foot lands before the kick.
    ball_ahead: float = tunable(0.2, 0.008, 0.195, 0.4)
    ball_aside: float = tunable(0.0, 0.008, -0.12, 0.12)
    direction_deg: float = tunable(0.0, 3, -45, 45)

    @model_validator(mode="after")
    def _ordered(self) -> "KickFile":
        if self.shortest > self.longest:
            raise ValueError("shortest must not be more than longest")
        return self

    @property
    def spot(self) -> Pose:
        """Where the ball should lie, and the direction in which it will go, from the kicking ankle."""
        return Pose(self.ball_ahead, self.ball_aside, math.radians(self.direction_deg))

    def within_range(self, distance: float) -> float:
        """Return the distance nearest to this one that the kick can do."""
        return min(max(distance, self.shortest), self.longest)

    def extra_metres(self, distance: float) -> float:
        """Return by how much `distance`, brought within the kick's range, exceeds that range's middle."""
        return self.within_range(distance) - (self.shortest + self.longest) / 2
