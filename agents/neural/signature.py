"""What a skill declares about its network."""

from typing import NamedTuple


class Signature(NamedTuple):
    skill: str
    inputs: int
    outputs: int
    version: int = 1  # of what the inputs and outputs mean
    platform: str = "simspark"
    earlier_inputs: tuple[int, ...] = ()  # of versions 1, 2 and so on, where later ones only added inputs at the end
    learns: bool = False  # by `backpropagation`, which does not know every activation

    @property
    def notes(self) -> dict[str, str]:
        """The metadata by which a file says what it was trained for."""
        return {"platform": self.platform, "skill": self.skill, "version": str(self.version)}
