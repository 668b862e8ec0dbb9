"""What a run or a strike was measured to do, as its file's metadata tells."""

from typing import Annotated, Self

from pydantic import BaseModel, Field

from agents.neural.network import Network

Figure = Annotated[float, Field(ge=0.0, le=100.0)]


class Measured(BaseModel):
    """A file that lacks a figure gets that of the first shipped policies, which had none."""

    run_speed: Figure = 2.6  # m/s
    shortest_strike: Figure = 3.8  # m
    longest_strike: Figure = 3.8

    @classmethod
    def of(cls, network: Network | None) -> Self:
        """Raises pydantic's `ValidationError` for a figure that is no sensible number."""
        return cls.model_validate(dict(network.notes) if network else dict.fromkeys(cls.model_fields, 0.0))

    @property
    def notes(self) -> dict[str, str]:
        return {name: f"{value:.2f}" for name, value in self.model_dump(exclude_unset=True).items()}
