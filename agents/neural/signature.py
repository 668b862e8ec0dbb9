"""What a skill declares about its network."""

from typing import NamedTuple


class Signature(NamedTuple):
    """A network must fit its skill's signature, or it is refused when it loads."""

    skill: str  # the skill's name
    inputs: int
    outputs: int
    version: int = 1  # raise it when the inputs or outputs change their meaning
    platform: str = "simspark"
    # The number of inputs in version 1, 2 and so on. Such networks still load, if later versions only appended inputs.
    earlier_inputs: tuple[int, ...] = ()
    learns: bool = False  # whether it goes on learning in a match, which only some activations allow

    @property
    def notes(self) -> dict[str, str]:
        """The metadata by which a file says what it was trained for."""
        return {"platform": self.platform, "skill": self.skill, "version": str(self.version)}
