"""What a skill declares about its network."""

from typing import NamedTuple


class Signature(NamedTuple):
    skill: str
    inputs: int
    outputs: int
    version: int = 1  # of what the inputs and outputs mean

    @property
    def notes(self) -> dict[str, str]:
        """The metadata by which a file says what it was trained for."""
        return {"skill": self.skill, "version": str(self.version)}
