"""A simulation as monitor frames, for the monitor port and the log."""

import gzip
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

import numpy as np

from arena.physics.records import BALL
from arena.physics.world import body_index
from arena.referee import pass_mode, restarts
from arena.referee.game import SECOND, MatchOptions
from arena.referee.placement import FREE_KICK_DISTANCE, PLAYER_RADIUS
from arena.simulation import Simulation
from basics.arrays import Ints
from basics.errors import UserError
from comms.simspark.scene import SceneRobot, scene_parts, write_scene
from soccer import field
from soccer.play_modes import PlayMode, Side

_LOG_PERIOD = SECOND // 5
_LOG_FULL_PERIOD = 3 * SECOND
_MODE_INDEX = {mode: index for index, mode in enumerate(PlayMode)}


class Beat:
    """Tells in which cycles a frame is due.

    While the game's clock runs, that is at the multiples of `period` on it. So the log, the monitor port and a
    recording of one match have moments in common, and the same events are found in each.
    """

    def __init__(self, simulation: Simulation, period: int) -> None:
        """`period` is in cycles."""
        self._simulation = simulation
        self._period = period
        self._game_time = simulation.game.time
        self._waited = period

    def is_due(self) -> bool:
        """Return whether the monitors should get a frame now. Call this once after every step."""
        before, self._game_time = self._game_time, self._simulation.game.time
        self._waited += 1
        on_the_beat = self._game_time != before and self._game_time % self._period == 0
        if on_the_beat or self._waited >= self._period + (self._game_time != before):
            self._waited = 0
        return self._waited == 0


class MonitorStream:
    """The frames for one reader. It remembers what that reader has been told, so none misses a change or a foul."""

    def __init__(self, simulation: Simulation) -> None:
        self._simulation = simulation
        self._robots: tuple[SceneRobot, ...] | None = None
        self._told: dict[str, object] = {}
        self._fouls_told = len(simulation.game.fouls)

    def start_afresh(self) -> None:
        """Make the next frame a full one."""
        self._robots = None

    def frame(self, selected: int | None = None) -> bytes:
        """Return the frame that shows the present moment. `selected` is the slot of a robot to mark."""
        roster, bodies = self._simulation.roster, self._simulation.world.bodies
        robots = tuple(
            SceneRobot(robot.robot_type, robot.player.side, robot.player.number, slot == selected)
            if robot.player
            else SceneRobot(robot.robot_type, None, None)
            for slot, robot in roster.robots.items()
        )
        full = robots != self._robots
        self._robots = robots
        order = _scene_bodies(tuple((slot, robot.robot_type) for slot, robot in roster.robots.items()))
        scene = write_scene(robots, bodies["position"][order], bodies["rotation"][order], full)
        return f"({self._environment(full)})".encode() + scene

    def _environment(self, full: bool) -> str:
        game, names = self._simulation.game, self._simulation.roster.team_names
        state: dict[str, object] = {f"team_{side.value}": name for side, name in names.items()}
        state |= {"half": game.half, **{f"score_{side.value}": goals for side, goals in game.score.items()}}
        state["play_mode"] = _MODE_INDEX[game.mode]
        items = [*(_constants(game.options).items() if full else ()), ("time", f"{game.time / SECOND:g}")]
        items += [(name, value) for name, value in state.items() if full or self._told.get(name) != value]
        for side in Side:
            if game.mode is PlayMode.PLAY_ON and (ban := pass_mode.scoring_ban(game, side)):
                items.append((f"pass_mode_score_wait_{side.value}", ban / SECOND))
        for foul in game.fouls[self._fouls_told :]:
            items.append(
                ("foul", f"{foul.serial} {foul.kind.value} {1 if foul.side is Side.LEFT else 2} {foul.number}")
            )
        self._told = state
        self._fouls_told = len(game.fouls)
        return "".join(f"({name} {value})" for name, value in items)


@contextmanager
def monitor_log(simulation: Simulation, path: Path | None) -> Iterator[Callable[[], None]]:
    """Yield `record()`, to call after every step. It writes the real server's log format, gzipped for a `.gz` name.

    Lines go straight to the file, so a match that ends early leaves a log of all that was played.
    """
    if path is None:
        yield lambda: None
        return
    stream = MonitorStream(simulation)
    frames, full_frames = Beat(simulation, _LOG_PERIOD), Beat(simulation, _LOG_FULL_PERIOD)
    behind = False  # the last step is not in the log

    def write() -> None:
        with _writing(path):
            file.write(stream.frame() + b"\n")
            file.flush()

    def record() -> None:
        nonlocal behind
        if full_frames.is_due():
            stream.start_afresh()
        behind = not frames.is_due()
        if not behind:
            write()

    with _writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        file = gzip.GzipFile(path, "wb", compresslevel=1, mtime=0) if path.suffix.lower() == ".gz" else path.open("wb")
    try:
        yield record
        if behind:
            write()
    finally:
        with _writing(path):
            file.close()


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise UserError(f"Cannot write the log {path}: {error.strerror}.") from error


@lru_cache(maxsize=4)
def _scene_bodies(robots: tuple[tuple[int, int], ...]) -> Ints:
    return np.array([BALL, *(body_index(slot, part) for slot, kind in robots for part in scene_parts(kind))])


def _constants(rules: MatchOptions) -> dict[str, object]:
    numbers = {
        "FieldLength": 2 * field.HALF_LENGTH,
        "FieldWidth": 2 * field.HALF_WIDTH,
        "FieldHeight": 40,
        "GoalWidth": 2 * field.GOAL_HALF_WIDTH,
        "GoalDepth": field.GOAL_DEPTH,
        "GoalHeight": field.GOAL_HEIGHT,
        "BorderSize": 0,
        "FreeKickDistance": FREE_KICK_DISTANCE,
        "WaitBeforeKickOff": 30 if rules.kick_off_after is None else rules.kick_off_after,
        "AgentRadius": PLAYER_RADIUS,
        "BallRadius": field.BALL_RADIUS,
        "BallMass": field.BALL_MASS,
        "RuleGoalPauseTime": restarts.GOAL_PAUSE / SECOND,
        "RuleKickInPauseTime": restarts.RESTART_PAUSE / SECOND,
        "RuleHalfTime": rules.half_seconds,
        "PassModeMinOppBallDist": pass_mode.ROOM,
        "PassModeDuration": pass_mode.DURATION / SECOND,
    }
    modes = " ".join(mode.value for mode in PlayMode)
    return {**{name: f"{value:g}" for name, value in numbers.items()}, "play_modes": modes}
