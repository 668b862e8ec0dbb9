"""The story of a match, found in its observations: incidents, and the game's clock."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from operator import attrgetter

from comms.monitor.events import EventFinder, describe
from soccer.competition import Competition
from soccer.play_modes import Phase, Side
from team.observation.kinds import Clock, Incident, Observation, Scene, Snapshot
from team.observation.scenes import as_snapshot

_TOLD = ("goal", "shot", "pass", "foul", "fall")
_STOPPED = (Phase.BEFORE_KICK_OFF.value, Phase.GAME_OVER.value)
_RECENT = 1.0  # seconds for which an observation stands for the present
_CLOCK_SLACK = 0.6  # seconds; a player at leisure tells a time that is a little old


class Chronicle:
    """With the truth it knows all that `eleven analyse` knows. Without, the players tell of goals and falls."""

    def __init__(self, competition: Competition) -> None:
        self._competition, self._finder = competition, EventFinder(competition)
        self._truth_at = -math.inf
        self._minds: dict[int, Snapshot] = {}
        self._clock: Clock | None = None
        self._hero = 0
        self._score: tuple[int, int] | None = None  # ours, theirs

    def add(self, observations: Iterable[Observation]) -> list[Observation]:
        """The incidents and clock readings that have become known with these."""
        found: list[Observation] = []
        for each in sorted(observations, key=attrgetter("time")):
            if isinstance(each, Scene):
                found += self._watch(each)
            elif isinstance(each, Snapshot):
                found += self._listen(each)
        return found

    def _watch(self, scene: Scene) -> Iterator[Observation]:
        self._truth_at = scene.time
        if not self._minds:
            yield from self._read_clock(scene.time, scene.game_time, scene.mode)
        for event in self._finder.add(as_snapshot(scene, self._competition)):
            if event.kind in _TOLD:
                time, text = round(scene.time - scene.game_time + event.time, 2), describe(event, self._finder.names)
                place = [round(axis, 2) for axis in event.place] if event.place else None
                yield Incident(time, event.kind.value, event.side.value, event.number, text, place, event.detail)

    def _listen(self, mind: Snapshot) -> Iterator[Observation]:
        before, self._minds[mind.number] = self._minds.get(mind.number, mind), mind
        yield from self._read_clock(mind.time, mind.game["time"], mind.game["phase"])
        yield from self._follow_hero(mind)
        goals = list(self._follow_score(before, mind))
        if mind.time - self._truth_at > _RECENT:
            yield from goals
            if before.posture == "upright" != mind.posture:
                yield Incident(mind.time, "fall", mind.side, mind.number, f"fall, our {mind.number}", _place(mind))

    def _read_clock(self, time: float, game_time: float | None, mode: str | None) -> Iterator[Clock]:
        last, running = self._clock, mode not in _STOPPED
        if game_time is None or (last and time < last.time + _RECENT * (running != last.running)):
            return
        expected = last.game_time + last.running * (time - last.time) if last else math.inf
        if not last or running != last.running or abs(game_time - expected) > _CLOCK_SLACK:
            self._clock = Clock(time, game_time, running)
            yield self._clock

    def _follow_hero(self, mind: Snapshot) -> Iterator[Incident]:
        present = {number: each for number, each in self._minds.items() if mind.time - each.time < _RECENT}
        ((hero, _),) = Counter(each.decision["consensus"]["hero"] for each in present.values()).most_common(1)
        if hero in present and hero != self._hero:
            text = f"Hero, {hero} takes over from {self._hero}"
            if self._hero and mind.game["phase"] not in _STOPPED:
                yield Incident(mind.time, "hero", mind.side, hero, text, _place(present[hero]))
            self._hero = hero

    def _follow_score(self, before: Snapshot, mind: Snapshot) -> Iterator[Incident]:
        """The first player to see a new score tells of it."""
        old, new = ((each.game["our_score"], each.game["their_score"]) for each in (before, mind))
        if old != new != self._score and sum(new) == sum(old) + 1:
            self._score, ours = new, new[0] > old[0]
            side = Side(mind.side) if ours else Side(mind.side).other
            place = [side.sign * self._competition.field.half_length, 0.0]
            yield Incident(mind.time, "goal", side.value, None, f"goal for {'us' if ours else 'them'}", place)


def _place(mind: Snapshot) -> list[float] | None:
    return None if None in mind.pose else [Side(mind.side).sign * axis for axis in mind.pose[:2]]
