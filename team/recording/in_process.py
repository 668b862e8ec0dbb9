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
from team.recording.recorder import RECORDED, create_recording, write_batch, write_header
from team.settings.config import TeamConfig

_PERIOD = 2.0  # seconds of play in one write


class MatchRecorder:
    wanted = RECORDED

    def __init__(self, file: BinaryIO, config: TeamConfig, side: Side) -> None:
        self.path = Path(file.name)
        self._file, self._config, self._side = file, config, side
        self._competition = competition = config.competition
        self._chronicle, self._scenes = Chronicle(competition), SceneMaker(competition)
        self._reporters: dict[int, Reporter] = {}
        self._waiting: list[Observation] = [describe_config(0.0, 0, config)]
        self._cycles = 0
        self._truth: Callable[[], Snapshot] | None = None
        with self._writing():
            write_header(file, competition)

    def observe(self, turns: Iterable[tuple[int, Player, AnyPercept, Action]], truth: Callable[[], Snapshot]) -> None:
        """Call after every step. A turn is a number, its player, the percept that it has answered, and the answer.

        `truth` is called in some cycles only, and must give the fouls since its last call.
        """
        cycle = self._competition.cycle
        time, self._cycles = self._cycles * cycle, self._cycles + 1
        for number, player, percept, action in turns:
            if number not in self._reporters:
                self._reporters[number] = Reporter(Counts(number), self._side, 0, percept.time - time, cycle)
            reporter = self._reporters[number]
            reporter.count([percept])
            reporter.traffic(self, [percept], action.say, player)
            reporter.describe(self, player, self._config.robot_types[number])
        self._truth = truth
        if self._cycles % round(SCENE_SECONDS / cycle) == 1:
            self.look(cycle)
        if self._cycles % round(_PERIOD / cycle) == 0:
            self.flush()

    def look(self, ahead: float) -> None:
        """Record the truth, as of `ahead` seconds after the last percepts."""
        time = (self._cycles - 1) * self._competition.cycle + ahead
        if self._truth and (scene := self._scenes.add(time, self._truth())):
            self.publish(scene)

    def publish(self, observation: Observation) -> None:
        self._waiting.append(observation)

    def flush(self) -> None:
        batch, self._waiting = self._waiting, []
        with self._writing():
            write_batch(self._file, self._chronicle, batch)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise UserError(f"Cannot write {self.path}: {error.strerror}.") from error


@contextmanager
def record_match(folder: Path, config: TeamConfig, side: Side) -> Iterator[MatchRecorder]:
    """Record the team that plays on `side` in a new file in `folder`."""
    with create_recording(folder) as file:
        recorder = MatchRecorder(file, config, side)
        try:
            yield recorder
            recorder.look(SCENE_SECONDS + config.competition.cycle)  # a drill ends in the very cycle of its goal
        finally:
            recorder.flush()
