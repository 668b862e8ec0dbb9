"""What happened to one team in a match, counted from its own players and percepts, so that it needs no monitor."""

from collections import Counter
from collections.abc import Mapping

from agents.motion.status import Posture
from agents.player import Player
from soccer.competitions import MUJOCO
from soccer.geometry import Point
from soccer.play_modes import Phase

_FOULS = {Phase.FREE_KICK: "double_touches", Phase.DIRECT_FREE_KICK: "hand_fouls"}  # the referee has no other causes
_RECOVERED = 50  # upright cycles, after which going down is a new fall and not a failed get-up
_JUMP = 1.0  # m in one cycle, which only the referee can cause


class Tally:
    """Counts falls, fouls, goals and removals.

    The referee removes a robot for standing too near their restart, for illegal defence, or for lying too long.
    """

    def __init__(self) -> None:
        self.counts = Counter[str]()
        self._last: dict[int, tuple[Point, int]] = {}  # each player's place, and for how many cycles it has stood
        self._phase = Phase.BEFORE_KICK_OFF

    def add(self, team: Mapping[int, Player]) -> None:
        """Count what happened in the last cycle."""
        for key, player in team.items():
            place = player.beliefs.pose.position
            upright = player.robot.body.posture is Posture.UPRIGHT
            before, stood = self._last.get(key, (place, _RECOVERED))
            self._last[key] = place, stood + 1 if upright else 0
            self.counts["falls"] += stood >= _RECOVERED and not upright
            self.counts["removals"] += abs(place.y) > MUJOCO.field.half_width + 2 and place.distance_to(before) > _JUMP
        game = next(iter(team.values())).beliefs.game
        if game.phase is not self._phase and game.phase in _FOULS and not game.ours:
            self.counts[_FOULS[game.phase]] += 1
        self._phase = game.phase
        self.counts["cycles"] += 1
        self.counts["goals_for"] = game.our_score
        self.counts["goals_against"] = game.their_score
        if game.phase is Phase.PLAY_ON:
            self.counts["open_cycles"] += 1
            self.counts["one_hero"] += sum(player.decision.is_hero for player in team.values()) == 1
