"""Set plays as data (ITAndroids 2017, 6.1): where to stand at a dead ball, and where to play it.

A play is written for a ball on the left or in the middle, and is mirrored for a ball on the right.
"""

from typing import Annotated, Literal

import pydantic

from basics.documents import Model
from soccer.competition import Field
from soccer.geometry import Point, Pose
from strategy.formations.formation_file import VERSION, Coordinates, Version

MAX_WAIT = 8.0  # s; the referee drops the ball after 15 s, and the kick itself takes some
_RIGHT_SIDE = -0.5  # the y below which a play is mirrored; at 0, players would disagree about a ball in the middle
_LINE_MARGIN = 0.5  # m inside the lines


class Place(Model):
    """`at` counts from the centre of the field, from the ball, or from the ball with x pointing at our goal."""

    frame: Literal["field", "ball", "goal_side"] = "field"
    at: Coordinates

    def locate(self, ball: Point, field: Field) -> Point:
        """Return this place on the field, for a restart with the ball at `ball`."""
        offset = Point(self.at[0], -self.at[1] if ball.y < _RIGHT_SIDE else self.at[1])
        if self.frame == "field":
            return offset
        heading = 0.0 if self.frame == "ball" else ball.bearing_to(field.our_goal)
        return field.nearest_inside(Pose(ball.x, ball.y, heading).to_field(offset), _LINE_MARGIN)


class Defence(Model):
    """What we do at the opponents' restart. Each of the `spots` is taken by the role that is nearest to it."""

    spots: Annotated[tuple[Place, ...], pydantic.Field(max_length=9)] = ()


class Attack(Defence):
    """What we do at our own restart.

    The taker waits up to `wait` seconds for the spots to fill, and kicks to the best of the `targets`. If there are
    none, it kicks where it likes.
    """

    targets: Annotated[tuple[Place, ...], pydantic.Field(max_length=20)] = ()
    wait: Annotated[float, pydantic.Field(ge=0, le=MAX_WAIT)] = 0.0


class SetPlay(Model):
    """One set play file."""

    version: Version = VERSION
    ours: Attack = Attack()
    theirs: Defence = Defence()
