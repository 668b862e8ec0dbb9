"""A recording as a monitor would have seen it, for `eleven analyse`."""

from collections.abc import Iterator

from basics.errors import UserError
from comms.monitor.snapshot import Snapshot
from team.observation.kinds import Scene
from team.observation.scenes import as_snapshot
from team.recording.reader import Recording, blaming


def recorded_truth(recording: Recording) -> Iterator[Snapshot]:
    """Yield the true state of each recorded moment. A recording of version 1 has neither fouls nor limbs."""
    if next(recording.read(Scene), None) is None:
        raise UserError(f"{recording.path} holds no true positions. Record with --monitor-port to get them.")
    with blaming(recording.path):
        for scene in recording.read(Scene):
            yield as_snapshot(scene, recording.competition)
