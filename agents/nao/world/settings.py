"""The `localization` section of team.yaml."""

from typing import Literal

from pydantic import Field

from basics.documents import Model


class OdometryScales(Model):
    """The factors by which the walk's planned displacement is multiplied. `eleven odometry` fits them."""

    forward: float = Field(default=1.0, ge=0, le=3)
    sideways: float = Field(default=1.0, ge=0, le=3)
    turn: float = Field(default=1.0, ge=0, le=3)


class LocalizationSettings(Model):
    filter: Literal["particles", "autoencoder"] = "particles"  # which of them gives the player's own pose
    online_learning_rate: float = Field(default=0.0, ge=0, le=0.01)  # of the autoencoder
    particles: int = Field(default=1000, ge=10, le=20_000)
    odometry: OdometryScales = Field(default_factory=OdometryScales)
    lines: bool = True  # use the field's lines as well as flags and posts
    refine: bool = True  # False leaves the pose to the particle filter alone
    # How long the ball, and another player, are remembered while they are neither seen nor heard of.
    ball_memory_seconds: float = Field(default=8.0, gt=0, le=600)
    player_memory_seconds: float = Field(default=8.0, gt=0, le=600)
