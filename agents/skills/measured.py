"""What a skill was measured to do, as its network's metadata tells. Players plan with these figures."""

from pathlib import Path
from typing import Annotated, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from agents.neural.loading import AnyNetwork
from basics.errors import UserError

Figure = Annotated[float, Field(ge=0.0, le=100.0)]


class Measured(BaseModel):
    """A skill's figures. One that its file lacks has a default, which for run and strike is that of an early NAO."""

    model_config = ConfigDict(frozen=True)

    run_speed: Figure = 2.6  # m/s
    run_braking: Figure = 3.0  # The m/s^2 by which the NAO's run can be asked to slow down for a target.
    shortest_strike: Figure = 3.8  # m
    longest_strike: Figure = 3.8  # m
    shortest_running_kick: Figure = 3.0  # m
    longest_running_kick: Figure = 10.0  # m
    running_kick_delay: Figure = 0.3  # The seconds by which its touch comes later than a strike's.
    running_kick_error: Figure = 0.1  # The standard deviation of its direction, in radians.
    running_kick_scatter: Figure = 0.15  # The standard deviation of its length, as a share of that.

    @classmethod
    def of(cls, network: AnyNetwork | None) -> Self:
        """Read the figures in a network's metadata. With no network, every figure is 0.

        Raises `ValidationError` for a figure that is no sensible number.
        """
        return cls.model_validate(dict(network.notes) if network else dict.fromkeys(cls.model_fields, 0.0))

    @property
    def notes(self) -> dict[str, str]:
        """The figures that were given, as metadata."""
        return {name: f"{value:.2f}" for name, value in self.model_dump(exclude_unset=True).items()}


def check_figures(network: AnyNetwork, path: Path) -> None:
    """Raise UserError if the metadata of the network from `path` has a figure that is no sensible number."""
    try:
        Measured.of(network)
    except ValidationError as error:
        raise UserError(f"In the metadata of {path}, {error.errors()[0]['loc'][0]} must be from 0 to 100.") from None
