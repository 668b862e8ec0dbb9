"""The story of a recorded match: its incidents, its touches of the ball, and the game's clock."""

from team.observation.chronicle import Chronicle
from team.observation.kinds import Clock, End, Incident, Observation, Scene, Touch
from team.recording.reader import Recording, blaming

_BLOCK_SECONDS = 10  # how much of a recording is in memory at once


def recorded_story(recording: Recording) -> list[Observation]:
    """Return the story that the recording holds. That of an earlier version, or of one cut short, is found anew."""
    if next(recording.read(End), None):
        return [*recording.read(Clock), *recording.read(Incident), *recording.read(Touch)]
    chronicle = Chronicle(recording.competition)
    story: list[Observation] = []
    with blaming(recording.path):
        for start in recording.starts(_BLOCK_SECONDS):
            span = start, start + _BLOCK_SECONDS
            story += chronicle.add([*recording.read(Scene, *span), *recording.minds(*span)])
        return [each for each in story + chronicle.finish() if not isinstance(each, End)]
