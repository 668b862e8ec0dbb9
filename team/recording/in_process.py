"""Recording one team of a match that is played in this process, with no sockets and no clock. Nothing is dropped.

Such a match has no bytes on a wire, so its recording has no exchanges. Its seed plays it again.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from agents.player import Player
from basics.errors import UserError
from comms.action import Action
from comms.monitor.snapshot import Snapshot
from comms.percept import AnyPercept
from soccer.play_modes import Side
from team.observation.chronicle import Chronicle
from team.observation.kinds import Observation
from team.observation.reporter import Counts, Reporter
from team.observation.scenes import SCENE_SECONDS, SceneMaker
from team.recording.configuration import describe_config
from team.recording.recorder import RECORDED, create_recording, write_batch, write_header, write_observations
from team.settings.config import TeamConfig

_WRITE_PERIOD = 2.0  # seconds of play in one write


class MatchRecorder:
    """Observes one team's players, and writes what they report. It is their reporters' outlet."""

    wanted = RECORDED

    def __init__(self, file: BinaryIO, config: TeamConfig, side: Side, scene_seconds: float = SCENE_SECONDS) -> None:
        self.path = Path(file.name)
        self._file = file
        self._config = config
        self._side = side
        self._competition = competition = config.competition
        self._chronicle = Chronicle(competition)
        self._scenes = SceneMaker(competition, scene_seconds)
        self._reporters: dict[int, Reporter] = {}
        self._waiting: list[Observation] = [describe_config(0.0, 0, config)]
        self._cycles = 0
        with self._writing():
            write_header(file, competition)

    def observe(self, turns: Iterable[tuple[int, Player, AnyPercept, Action]], truth: Callable[[], Snapshot]) -> None:
        """Record one step of the match.

        A turn is a number, its player, the percept that it has answered, and the answer.
        `truth` gives the state after the step, with the fouls since its last call.
        """
        cycle = self._competition.cycle
        time = self._cycles * cycle
        self._cycles += 1
        for number, player, percept, action in turns:
            if number not in self._reporters:
                self._reporters[number] = Reporter(Counts(number), self._side, 0, percept.time - time, cycle)
            reporter = self._reporters[number]
            reporter.count([percept])
            reporter.traffic(self, [percept], action.say, player)
            reporter.plan_description(self, player)
            reporter.describe(self, player, self._config.robot_types[number])
        if scene := self._scenes.add(time + cycle, truth()):
            self.publish(scene)
        if self._cycles % round(_WRITE_PERIOD / cycle) == 0:
            self.flush()

    def publish(self, observation: Observation) -> None:
        self._waiting.append(observation)

    def flush(self) -> None:
        batch, self._waiting = self._waiting, []
        with self._writing():
            write_batch(self._file, self._chronicle, batch)

    def finish(self) -> None:
        """Write all that is left, with the last moment: a drill ends in the very cycle of its goal."""
        if scene := self._scenes.rest():
            self.publish(scene)
        self.flush()
        with self._writing():
            write_observations(self._file, self._chronicle.finish())

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise UserError(f"Cannot write {self.path}: {error.strerror}.") from error


@contextmanager
def record_match(
    folder: Path, config: TeamConfig, side: Side, scene_seconds: float = SCENE_SECONDS
) -> Iterator[MatchRecorder]:
    """Record the team that plays on `side` in a new file in `folder`. For slow motion, make `scene_seconds` a cycle."""
    with create_recording(folder) as file:
        recorder = MatchRecorder(file, config, side, scene_seconds)
        try:
            yield recorder
        finally:
            recorder.finish()
