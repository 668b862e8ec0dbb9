"""The `world` section of a T1's team.yaml."""

from pydantic import Field

from basics.documents import Model


class WorldSettings(Model):
    # How long the ball, and another player, are remembered while they are neither seen nor heard of.
    ball_memory_seconds: float = Field(default=8.0, gt=0, le=600)
    player_memory_seconds: float = Field(default=8.0, gt=0, le=600)
