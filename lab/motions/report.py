"""What `eleven motion play` reports about one run of a motion, on either robot."""

import math
from typing import NamedTuple

from soccer.geometry import Point

# For each `--start`, the direction in which the robot is toppled first: radians from straight ahead.
FALL_DIRECTIONS = {"standing": None, "front": 0.0, "back": math.pi, "left": math.pi / 2, "right": -math.pi / 2}
SETTLING_CYCLES = 50  # that the robot rests before and after the motion


class Report(NamedTuple):
    """The fields' names are the keys of the command's JSON."""

    seconds: float  # that the motion took; for a kick, until the ball moved
    ends: str  # "upright", or the side that the robot lies on, one second later
    moved_forward: float  # m
    moved_left: float  # m
    turned_deg: float
    lowest_head: float  # m above the ground
    self_collisions: int
    beyond_limits: list[str]  # joints that the file asks to turn further than they can
    ball: Point | None = None  # m; where a kick's ball stopped, from where it lay, with x along the aim
    kick_range: tuple[float, float] | None = None  # m; the shortest and the longest distance that a kick is made for

    def describe(self) -> str:
        if self.ball:
            rest = f"{self.ball.x:.2f} m on, {self.ball.y:.2f} m left"
            lines = [f"The ball moved after {self.seconds:.2f} s, and stopped {rest}."]
        else:
            lines = [f"The motion took {self.seconds:.2f} s."]
        posture = "upright" if self.ends == "upright" else f"lying on its {self.ends}"
        place = f"{self.moved_forward:.2f} m on, {self.moved_left:.2f} m left"
        lines.append(f"The robot ends {posture}, {place}, turned by {self.turned_deg:.0f} degrees.")
        lines.append(f"Lowest head: {self.lowest_head:.2f} m. Self-collision fouls: {self.self_collisions}.")
        if self.beyond_limits:
            lines.append(f"Held back at their limits: {', '.join(self.beyond_limits)}.")
        return "\n".join(lines)

    def range_note(self, distance: float | None) -> str | None:
        """Return a note for the user if `distance`, in metres, is more or less than the kick is made for."""
        if distance is None or self.kick_range is None:
            return None
        shortest, longest = self.kick_range
        if shortest <= distance <= longest:
            return None
        made_for = f"{shortest:g} to {longest:g} m" if shortest < longest else f"{longest:g} m alone"
        played = shortest if distance < shortest else longest
        return f"{distance:g} m is outside this kick's range of {made_for}, so it was played for {played:g} m."
