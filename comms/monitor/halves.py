"""Several runs of the MuJoCo server in one log, read as the halves of one match.

That server plays one half and ends. Started again it appends to its log, begins at 0:0, and gives the left side to
whichever team joins first. `HalfJoiner` makes of that what SimSpark's stream would be.
"""

from comms.monitor.snapshot import Snapshot
from soccer.play_modes import PlayMode, Side

_CLOCK_ERROR = 0.1  # s


class HalfJoiner:
    """The score adds up and the clock never steps back. A robot's `side` is that on which its team began the match."""

    def __init__(self, half_seconds: float) -> None:
        self.other_teams: set[str] = set()  # the names in later runs that the first did not have
        self._half_seconds = half_seconds
        self._last: Snapshot | None = None  # as the server sent it
        self._names: dict[Side, str] = {}  # by the side on which each team began
        self._earlier_goals = dict.fromkeys(Side, 0)  # in the runs before this one; by the same sides
        self._goals = dict.fromkeys(Side, 0)  # including this run
        self._clock_shift = 0.0  # s
        self._half = 1
        self._played_in_run = False
        self._played_at_all = False

    def join(self, snapshot: Snapshot) -> Snapshot:
        """Return the next snapshot of the log as a part of the whole match."""
        if self._last is not None and _is_new_run(self._last, snapshot):
            self._begin_run(self._last, snapshot)
        self._last = snapshot
        game = snapshot.game
        if game.mode not in (PlayMode.BEFORE_KICK_OFF, PlayMode.GAME_OVER):
            self._played_in_run = self._played_at_all = True
            self._half = max(self._half, snapshot.half)
        self._learn_names(snapshot)
        on_left = Side.RIGHT if self._are_swapped(snapshot) else Side.LEFT
        self._goals[on_left] = self._earlier_goals[on_left] + game.score_left
        self._goals[on_left.other] = self._earlier_goals[on_left.other] + game.score_right
        game = game._replace(
            time=game.time + self._clock_shift, score_left=self._goals[on_left], score_right=self._goals[on_left.other]
        )
        robots = snapshot.robots
        if on_left is Side.RIGHT:
            robots = tuple(robot._replace(side=robot.side.other) for robot in robots)
        return snapshot._replace(game=game, half=self._half, robots=robots)

    def _begin_run(self, last: Snapshot, first: Snapshot) -> None:
        """Note that the server has started again, and carry the half and the clock over.

        A run that begins in the middle of a half goes on with that half, as after a crash.
        """
        into_half = (first.game.time + _CLOCK_ERROR) % self._half_seconds
        if self._played_in_run and (last.game.mode is PlayMode.GAME_OVER or into_half < 2 * _CLOCK_ERROR):
            self._half += 1
        if self._played_at_all:
            self._clock_shift = max(last.game.time + self._clock_shift - first.game.time, 0.0)
        self._earlier_goals = dict(self._goals)
        self._played_in_run = False

    def _learn_names(self, snapshot: Snapshot) -> None:
        for side, name in zip(Side, (snapshot.team_left, snapshot.team_right), strict=True):
            if name and name not in self._names.values() and self._names.setdefault(side, name) != name:
                self.other_teams.add(name)

    def _are_swapped(self, snapshot: Snapshot) -> bool:
        return snapshot.team_left is not None and snapshot.team_left == self._names.get(Side.RIGHT)


def _is_new_run(before: Snapshot, after: Snapshot) -> bool:
    """Return whether the server has started again between two snapshots.

    Within one run the server never forgets a team, and neither the clock nor the score goes back.
    """
    names = (before.team_left, after.team_left), (before.team_right, after.team_right)
    return (
        any(old is not None and old != new for old, new in names)
        or after.game.time < before.game.time
        or after.game.score_left < before.game.score_left
        or after.game.score_right < before.game.score_right
    )
