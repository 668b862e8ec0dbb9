"""The part of a match's story that only the truth tells: kicks, shots, passes, fouls, and who touched the ball."""

import math
from collections import deque
from dataclasses import replace

from comms.monitor.ball_play import Stroke
from comms.monitor.events import Event, EventFinder, Kind, describe
from soccer.competition import Competition
from team.observation.kinds import Incident, Scene, Touch
from team.observation.scenes import as_snapshot
from team.observation.touches import Intentions

_REPORTS_LAG = 0.5  # seconds by which the players' snapshots can arrive after the truth
_REMEMBERED_SCENES = 200


class Witness:
    """Follows one unbroken run of scenes, with the code of `eleven analyse`."""

    def __init__(self, competition: Competition, intentions: Intentions) -> None:
        self.time = -math.inf  # of the last scene
        self._competition = competition
        self._intentions = intentions
        self._strokes: deque[Stroke] = deque()  # whose outcome is known, but which are not told yet
        self._finder = EventFinder(competition, self._strokes.append)
        self._clocks: deque[tuple[float, float]] = deque(maxlen=_REMEMBERED_SCENES)  # the game's time, and the team's
        # A ball can lie still for longer than decisions are remembered, so the open touch is explained early.
        self._explained: tuple[Stroke, Touch] | None = None

    @property
    def open_touch(self) -> Touch | None:
        """The last touch as it looks so far, while its outcome is not known."""
        stroke = self._finder.open_stroke
        return self._touch(stroke) if stroke and self._is_reported(stroke) and self._intentions.side else None

    def add(self, scene: Scene) -> list[Incident | Touch]:
        """Return what has become known with this scene."""
        self.time = scene.time
        self._clocks.append((scene.game_time, scene.time))
        found = self._told(self._finder.add(as_snapshot(scene, self._competition)), at_the_end=False)
        stroke = self._finder.open_stroke
        if stroke and self._is_reported(stroke) and not self._strokes:
            self._explained = stroke, self._touch(stroke)
        return found

    def finish(self) -> list[Incident | Touch]:
        """Return what was still waiting for its outcome."""
        return self._told(self._finder.finish(), at_the_end=True)

    def _told(self, events: list[Event], at_the_end: bool) -> list[Incident | Touch]:
        """Return `events` as incidents, and the finished touches whose players' snapshots have arrived."""
        found: list[Incident | Touch] = [self._incident(event) for event in events if event.kind is not Kind.RESTART]
        while self._strokes and (at_the_end or self._is_reported(self._strokes[0])):
            touch = self._touch(self._strokes.popleft())
            if self._intentions.side:  # a monitor log has no team, and no decisions
                found.append(touch)
        return found

    def _incident(self, event: Event) -> Incident:
        place = [round(axis, 2) for axis in event.place] if event.place else None
        text = describe(event, self._finder.names)
        time = self._team_time(event.time)
        return Incident(time, event.kind.value, event.side.value, event.number, text, place, event.detail)

    def _touch(self, stroke: Stroke) -> Touch:
        touch = self._intentions.explain(stroke, self._team_time(stroke.time))
        if self._explained and self._explained[0].time == stroke.time:
            early = self._explained[1]
            return replace(touch, cause=early.cause, decided_at=early.decided_at, meant=early.meant, kick=early.kick)
        return touch

    def _is_reported(self, stroke: Stroke) -> bool:
        """Tell whether the snapshots from before this touch must have arrived."""
        return self.time >= self._team_time(stroke.time) + _REPORTS_LAG

    def _team_time(self, game_time: float) -> float:
        """Return the time on the team's clock at which the game's clock last showed `game_time`."""
        if self._explained and self._explained[0].time == game_time:
            return self._explained[1].time
        earlier = (reading for reading in reversed(self._clocks) if reading[0] <= game_time)
        game_time_then, team_time_then = next(earlier, self._clocks[-1])
        return round(team_time_then + game_time - game_time_then, 2)
