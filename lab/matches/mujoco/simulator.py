"""A match in this process, on the world, the robots and the referee of the `rcsssmj` package, with no sockets.

It differs from the server in three ways: it plays both halves, it loses no message, and its robots have no meshes.
"""

import gzip
import io
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import mujoco
from rcsssmj.games.soccer.game_phase import GamePhase
from rcsssmj.games.soccer.sim.soccer_sim import SoccerSimulation
from rcsssmj.games.soccer.soccer_fields import FIFA7vs7SoccerField
from rcsssmj.games.soccer.soccer_rules import SoccerRules, SSim2026Rules
from rcsssmj.games.teams import TeamSide
from rcsssmj.resources.spec_provider import ModelSpecProvider
from rcsssmj.server.logging_monitor import LoggingMonitor

from basics.errors import UserError
from comms.action import Action
from comms.monitor.snapshot import Foul, FoulKind, PartPose, RobotSnapshot, Snapshot, Triple
from comms.mujoco.commands import MOTORS
from comms.mujoco.percept import Percept
from comms.percept import GameState, Heard
from lab.matches.mujoco.wiring import Wiring
from soccer.field import CYCLE
from soccer.geometry import Point, Pose
from soccer.play_modes import Phase, PlayMode, Side

_SIDES = (Side.LEFT, Side.RIGHT)  # by the package's team id
_TEAMS = {Side.LEFT: TeamSide.LEFT, Side.RIGHT: TeamSide.RIGHT}
RESTART_CALLS = {  # the referee's method that starts each restart
    Phase.KICK_OFF: "kick_off",
    Phase.KICK_IN: "throw_in",
    Phase.CORNER_KICK: "corner_kick",
    Phase.GOAL_KICK: "goal_kick",
    Phase.FREE_KICK: "free_kick",
    Phase.DIRECT_FREE_KICK: "direct_free_kick",
}
_TEAM_SIZE = SSim2026Rules().max_team_size
_HEAD = 2  # the head's body id, counted from the torso's


class _Entry(NamedTuple):
    """A robot that asks to join, in the form that `rcsssmj` takes."""

    team_name: str
    player_no: int
    model_name: str = "T1"


class _WithoutMeshes(ModelSpecProvider):  # type: ignore[misc]
    """Meshes and pictures have no mass and touch nothing, and a model compiles fifty times faster without them."""

    def load_model_file(self, section: str, sub_section: str, name: str) -> Any:
        spec = super().load_model_file(section, sub_section, name)
        for material in spec.materials:
            material.textures = [""] * len(material.textures)
        shapes = [geom for geom in spec.geoms if geom.meshname]
        shirts = [site for site in spec.sites if site.name.startswith("jersey")]
        for element in (*shapes, *shirts, *spec.meshes, *spec.textures):
            spec.delete(element)
        return spec


class MujocoSimulator:
    """A `lab.matches.simulator.Simulator`. The server has no noise, so the seed decides only how far beams miss."""

    def __init__(
        self, seed: int = 1, half_seconds: float = 300.0, kick_off_after: float | None = None, beam_noise: float = 0.0
    ) -> None:
        """Each half kicks off by itself after `kick_off_after` seconds, unless that is None.

        A beam misses its place by up to `beam_noise` metres along x and along y.
        """
        self._random = Random(seed)
        self._beam_noise = beam_noise
        rules = SoccerRules(max_team_size=_TEAM_SIZE, half_time=half_seconds)
        self._world = SoccerSimulation(FIFA7vs7SoccerField(), rules)
        self._world.spec_provider = _WithoutMeshes()
        self._world.init()
        self._world.step([])  # the package cannot add a robot before its first step
        self._kick_off_after = kick_off_after
        self._waited = 0.0  # s before this kick-off
        self._entries: list[_Entry] = []  # by slot
        self._added = 0  # how many of them the world has been given
        self._robots: dict[int, Any] = {}
        self._wiring: Wiring | None = None
        self._answers: Mapping[int, Action] = {}  # which the next step obeys
        self._cycle = 0
        self._compiled_in = 0  # the cycle in which the model was last compiled
        self._fouls: list[Foul] = []
        self._foul_count = 0

    def join(self, team_name: str, number: int, robot_type: int = 0) -> int:
        present = [entry for slot, entry in enumerate(self._entries) if slot in self._robots or slot >= self._added]
        numbers = [entry.player_no for entry in present if entry.team_name == team_name]
        self._world.game_state.update_team_names(team_name)
        if team_name not in self._teams or number in numbers or len(numbers) >= _TEAM_SIZE:
            raise UserError(
                f"Number {number} of {team_name} cannot join: it is taken, the team has {_TEAM_SIZE} players already,"
                " or it is a third team."
            )
        self._entries.append(_Entry(team_name, number))
        self._wiring = None
        return len(self._entries) - 1

    def leave(self, slot: int) -> None:
        self._wired()
        self._world.remove_players([self._robots.pop(slot)])
        self._wiring = None

    def side(self, slot: int) -> Side:
        return _SIDES[self._teams.index(self._entries[slot].team_name)]

    def step(self, actions: Mapping[int, Action]) -> dict[int, Percept]:
        """Play one cycle. As on the server, `actions` take effect one cycle late."""
        wiring = self._wired()
        world = self._world
        answers = [self._answers.get(slot, Action()) for slot in self._robots]
        self._answers = dict(actions)
        for row, (robot, (motors, _, beam, _)) in enumerate(zip(self._robots.values(), answers, strict=True)):
            if motors is not None:
                wiring.drive(row, motors)
            if beam is not None:
                miss_x, miss_y = (self._random.uniform(-self._beam_noise, self._beam_noise) for _ in range(2))
                beam = beam._replace(x=beam.x + miss_x, y=beam.y + miss_y)
                world.beam_agent(
                    robot.agent_id.prefix + "beam", beam._replace(y=_SIDES[robot.agent_id.team_id].sign * beam.y)
                )
        mujoco.mj_step(world.mj_model, world.mj_data, world.n_substeps)
        self._cycle += 1
        self._judge()
        return self._percepts(wiring, {row: answer.say for row, answer in enumerate(answers) if answer.say})

    @property
    def game_state(self) -> GameState:
        game = self._world.game_state
        return GameState(game.play_time, PlayMode(game.play_mode.value), game.left_team_score, game.right_team_score)

    @property
    def ball(self) -> Triple:
        x, y, z = self._world.ball.xpos.tolist()
        return x, y, z

    @property
    def last_touch(self) -> Side | None:
        toucher = self._world.ball.get_most_recent_contact()
        return None if toucher is None else _SIDES[toucher.team_id]

    def snapshot(self) -> Snapshot:
        self._wired()
        places = self._world.mj_data.xpos.copy()
        axes = self._world.mj_data.xmat.copy()
        robots = []
        for slot, robot in self._robots.items():
            torso = robot.torso_body_id
            number = robot.agent_id.player_no
            trunk = _poses(places, axes, (torso, torso + _HEAD))
            parts = partial(_poses, places, axes, tuple(range(torso, torso + 1 + len(MOTORS))))
            robots.append(RobotSnapshot(self.side(slot), number, 0, trunk[0], trunk[1], parts))
        fouls = tuple(self._fouls)
        self._fouls = []
        half = 1 if self._world.game_state.phase is GamePhase.FIRST_HALF else 2
        left, right = (name or None for name in self._teams)
        return Snapshot(self.game_state, half, left, right, self.ball, tuple(robots), fouls, {})

    @contextmanager
    def log(self, path: Path | None) -> Iterator[Callable[[], None]]:
        if path is None:
            yield lambda: None
            return
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            is_gzipped = path.suffix.lower() == ".gz"
            file = gzip.GzipFile(path, "wb", compresslevel=1, mtime=0) if is_gzipped else path.open("wb")
        except OSError as error:
            raise UserError(f"Cannot write {path}: {error.strerror}.") from None
        with io.TextIOWrapper(file, encoding="utf-8") as text:
            monitor = LoggingMonitor(text)
            yield lambda: monitor.update(self._world.generate_state_information(), self._cycle, self._compiled_in)

    def stand_robot(self, slot: int, pose: Pose) -> None:
        self._wired()
        self._robots[slot].drop_at(*pose)

    def tilt_robot(self, slot: int, position: Triple, quaternion: Sequence[float]) -> None:
        """Put a robot at rest with its torso at `position`, in any attitude."""
        self._wired()
        self._robots[slot].place_at(position, tuple(quaternion))

    def place_ball(self, position: Triple, velocity: Triple = (0.0, 0.0, 0.0)) -> None:
        self._wired()
        self._world.ball.place_at(position, vel=velocity)
        self._world.ball.reset_contacts()

    def set_play_mode(self, mode: PlayMode, spot: Point | None = None) -> None:
        self._wired()
        if spot is not None:
            self._world.ball.drop_at(*spot)
        if mode is PlayMode.PLAY_ON:
            self._world.referee.play_on()
        elif mode.phase in RESTART_CALLS and mode.side:
            getattr(self._world.referee, RESTART_CALLS[mode.phase])(_TEAMS[mode.side])
        else:
            raise UserError(f"The MuJoCo server's referee never calls {mode.value}.")

    @property
    def _teams(self) -> tuple[str, str]:
        game = self._world.game_state
        return game.left_team_name or "", game.right_team_name or ""

    def _wired(self) -> Wiring:
        """Return the wiring, after adding the robots that have joined. So the model is compiled once for them all."""
        if self._wiring is None:
            if newcomers := self._entries[self._added :]:
                self._robots |= dict(enumerate(self._add(newcomers), self._added))
            self._added = len(self._entries)
            self._compiled_in = self._cycle
            self._wiring = Wiring(self._world.mj_model, self._world.mj_data, list(self._robots.values()))
        return self._wiring

    def _add(self, newcomers: list[_Entry]) -> Any:
        """Add robots, and zero the controls. MuJoCo leaves a new robot's uninitialised, and may warn of that."""
        handler = mujoco.get_mju_user_warning()
        mujoco.set_mju_user_warning(lambda _: None)
        try:
            robots = self._world.add_players(newcomers)
        finally:
            mujoco.set_mju_user_warning(handler)
        data = self._world.mj_data
        data.ctrl[:] = data.qacc_warmstart[:] = 0.0
        return robots

    def _judge(self) -> None:
        """Let the referee judge this cycle, note its fouls, and begin each half when it is due."""
        world = self._world
        game = world.game_state
        referee = world.referee
        world.ball.post_step(world.mj_model, world.mj_data)
        referee.referee()
        for robot, kinds in referee.fouls.items():
            for kind in kinds:
                self._foul_count += 1
                self._fouls.append(Foul(self._foul_count, FoulKind(kind), _SIDES[robot.team_id], robot.player_no))
        mode = self.game_state.mode
        first_half = game.phase is GamePhase.FIRST_HALF
        if mode is PlayMode.GAME_OVER and first_half:
            game.switch_phase(GamePhase.SECOND_HALF, game.play_time)
            world.ball.drop_at(0.0, 0.0)
        self._waited = self._waited + CYCLE if mode is PlayMode.BEFORE_KICK_OFF else 0.0
        if self._waited >= (math.inf if self._kick_off_after is None else max(self._kick_off_after, CYCLE)):
            referee.kick_off(TeamSide.LEFT if first_half else TeamSide.RIGHT)

    def _percepts(self, wiring: Wiring, said: dict[int, str]) -> dict[int, Percept]:
        game = self.game_state
        teams = self._teams
        percepts = {}
        visions = wiring.visions() if self._cycle % 2 == 0 else [None] * len(self._robots)
        voices = [(speaker, text, wiring.bearings(speaker)) for speaker, text in said.items()]
        for row, (slot, body, vision) in enumerate(zip(self._robots, wiring.bodies(), visions, strict=True)):
            heard = tuple(Heard("", game.time, bearings[row], text) for other, text, bearings in voices if other != row)
            readings = body[:3], body[3:7], body[7:10], body[10:13], body[13:36], body[36:]  # see `Wiring.bodies`
            percepts[slot] = Percept(self._cycle * CYCLE, game, teams, *readings, vision, heard)
        return percepts


def _poses(places: Any, axes: Any, bodies: tuple[int, ...]) -> tuple[PartPose, ...]:
    return tuple(
        PartPose(tuple(places[body].tolist()), tuple(axes[body, 0::3].tolist()), tuple(axes[body, 2::3].tolist()))
        for body in bodies
    )
