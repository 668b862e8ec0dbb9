"""Sides and play modes, named as the server names them."""

from enum import Enum


class _FastHashEnum(Enum):
    """An enum that is quick as a dictionary key. `Enum` hashes in Python, and these are looked up in every cycle."""

    __hash__ = object.__hash__


class Side(_FastHashEnum):
    """The end of the field that a team defends. The left team's goal is at negative x in the world frame."""

    LEFT = "left"
    RIGHT = "right"

    @property
    def other(self) -> "Side":
        return Side.RIGHT if self is Side.LEFT else Side.LEFT

    @property
    def sign(self) -> float:
        """The factor that turns x and y in the world frame into x and y in this team's frame, and back."""
        return 1.0 if self is Side.LEFT else -1.0


class Phase(_FastHashEnum):
    """A play mode without its side."""

    BEFORE_KICK_OFF = "BeforeKickOff"
    KICK_OFF = "KickOff"
    PLAY_ON = "PlayOn"
    KICK_IN = "KickIn"
    CORNER_KICK = "corner_kick"
    GOAL_KICK = "goal_kick"
    OFFSIDE = "offside"
    GAME_OVER = "GameOver"
    GOAL = "Goal"
    FREE_KICK = "free_kick"
    DIRECT_FREE_KICK = "direct_free_kick"
    PASS = "pass"


class PlayMode(_FastHashEnum):
    """The referee's state. The order is the one in which the monitor stream numbers the modes.

    Each mode has a `phase` and a `side`. The side is the team that takes the kick or has scored, or else None.
    """

    BEFORE_KICK_OFF = "BeforeKickOff"
    KICK_OFF_LEFT = "KickOff_Left"
    KICK_OFF_RIGHT = "KickOff_Right"
    PLAY_ON = "PlayOn"
    KICK_IN_LEFT = "KickIn_Left"
    KICK_IN_RIGHT = "KickIn_Right"
    CORNER_KICK_LEFT = "corner_kick_left"
    CORNER_KICK_RIGHT = "corner_kick_right"
    GOAL_KICK_LEFT = "goal_kick_left"
    GOAL_KICK_RIGHT = "goal_kick_right"
    OFFSIDE_LEFT = "offside_left"
    OFFSIDE_RIGHT = "offside_right"
    GAME_OVER = "GameOver"
    GOAL_LEFT = "Goal_Left"
    GOAL_RIGHT = "Goal_Right"
    FREE_KICK_LEFT = "free_kick_left"
    FREE_KICK_RIGHT = "free_kick_right"
    DIRECT_FREE_KICK_LEFT = "direct_free_kick_left"
    DIRECT_FREE_KICK_RIGHT = "direct_free_kick_right"
    PASS_LEFT = "pass_left"
    PASS_RIGHT = "pass_right"

    def __init__(self, name: str) -> None:
        phase, _, side = name.rpartition("_")
        self.phase = Phase(phase or name)
        self.side = Side(side.lower()) if phase else None

    @staticmethod
    def of(phase: Phase, side: Side | None = None) -> "PlayMode":
        """Return the mode that has this phase and this side."""
        return next(mode for mode in PlayMode if mode.phase is phase and mode.side is side)
