"""Set plays as data (ITAndroids 2017, 6.1): where to stand at a dead ball, and where to play it.

A play is written for a ball on the left or in the middle, and is mirrored for a ball on the right.
"""

from typing import Annotated, Literal

import pydantic

from basics.documents import Model
from soccer.competition import Field
from soccer.geometry import Point, Pose
from strategy.formations.formation_file import VERSION, Coordinates, Version

MAX_WAIT = 8.0  # the referee drops the ball after 15 s, and the kick itself takes some
_RIGHT_SIDE = -0.5  # not 0, where players would disagree about a ball on the centre line


class Place(Model):
    """`at` counts from the centre of the field, from the ball, or from the ball with x pointing at our goal."""

    frame: Literal["field", "ball", "goal_side"] = "field"
    at: Coordinates

    def locate(self, ball: Point, field: Field) -> Point:
        offset = Point(self.at[0], -self.at[1] if ball.y < _RIGHT_SIDE else self.at[1])
        if self.frame == "field":
            return offset
        heading = 0.0 if self.frame == "ball" else ball.bearing_to(field.our_goal)
        return field.nearest_inside(Pose(ball.x, ball.y, heading).to_field(offset), margin=0.5)


class Defence(Model):
    spots: Annotated[tuple[Place, ...], pydantic.Field(max_length=9)] = ()  # each is taken by the role that is nearest


class Attack(Defence):
    targets: Annotated[
        tuple[Place, ...], pydantic.Field(max_length=20)
    ] = ()  # the taker picks one; with none, it is free
    wait: Annotated[float, pydantic.Field(ge=0, le=MAX_WAIT)] = (
        0.0  # seconds that the taker waits at most for the spots to fill
    )


class SetPlay(Model):
    version: Version = VERSION
    ours: Attack = Attack()
    theirs: Defence = Defence()
