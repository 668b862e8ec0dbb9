"""The story of a match, found in its observations: incidents, touches of the ball, and the game's clock."""

import math
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import Any

from soccer.competition import Competition
from soccer.play_modes import Phase, Side
from team.observation.kinds import Clock, End, Incident, Observation, Scene, Snapshot, Touch, Whistle
from team.observation.touches import Intentions
from team.observation.witness import Witness

_STOPPED = (Phase.BEFORE_KICK_OFF.value, Phase.GAME_OVER.value)
_RECENT = 1.0  # seconds for which an observation stands for the present
_GAP = 1.5  # seconds between two scenes, beyond which nobody was watching
_CLOCK_SLACK = 0.6  # seconds; a player at leisure tells a time that is a little old
_SAME_GOAL = 1.5  # seconds between the truth's word of a goal and the players'

_HERO_BY = {
    "votes": " by the votes",
    "stand_in": " as a stand-in, since no vote names an able player",
    "own_vote": " by its own vote, having heard nobody",
    "pass": " as the receiver of {passer}'s pass",
    "shoot_out": " as the taker of a shoot-out",
}
_WITHOUT_BEING_HERO = {
    "early_start": "{number} sets off for a rolling ball, ahead of the count",
    "sent_by_tactic": "{number} goes for the ball, sent by the tactic",
    "unrecorded": "{number} goes for the ball without being the Hero",
}


class Chronicle:
    """With the truth it knows all that `eleven analyse` knows. Without, the players tell of goals and falls."""

    def __init__(self, competition: Competition) -> None:
        self._competition = competition
        self._intentions = Intentions()
        self._witness = Witness(competition, self._intentions)
        self._now = 0.0
        self._minds: dict[int, Snapshot] = {}
        self._clock: Clock | None = None
        self._hero = 0  # the last player who went for the ball as the Hero
        self._scores: dict[int, tuple[int, int]] = {}  # ours and theirs, as each player last told
        self._score: tuple[int, int] | None = None  # after the last goal that a player told of
        self._heard_goals: list[Incident] = []  # which the truth may yet tell better
        self._last_goal = -math.inf

    @property
    def open_touch(self) -> Touch | None:
        """The last touch as it looks so far. `add` gives it again, with the same time, once its outcome is known."""
        return self._witness.open_touch

    def add(self, observations: Iterable[Observation]) -> list[Observation]:
        """Return the incidents, touches and clock readings that have become known with these."""
        found: list[Observation] = []
        for each in sorted(observations, key=attrgetter("time")):
            self._now = max(self._now, each.time)
            if isinstance(each, Scene):
                found += self._watch(each)
            elif isinstance(each, Snapshot | Whistle):
                found += self._listen(each)
            if isinstance(each, Snapshot):
                found += self._follow_mind(each)
            found += self._goals_unseen(before=self._now - _SAME_GOAL)
        return found

    def finish(self) -> list[Observation]:
        """Return what is still waiting for its outcome, such as the last shot."""
        return [*self._once(self._witness.finish()), *self._goals_unseen(before=math.inf), End(self._now)]

    def _watch(self, scene: Scene) -> Iterator[Observation]:
        """What happened in a gap between scenes must not be told at its end, so a new witness starts there."""
        if scene.time - self._witness.time > _GAP:
            yield from self._once(self._witness.finish())
            self._witness = Witness(self._competition, self._intentions)
        if not self._scores:
            yield from self._read_clock(scene.time, scene.game_time, scene.mode)
        yield from self._once(self._witness.add(scene))

    def _listen(self, report: Snapshot | Whistle) -> Iterator[Observation]:
        yield from self._read_clock(report.time, report.game["time"], report.game["phase"])
        if goal := self._goal_in(report):
            self._heard_goals.append(goal)
        if not self._sees_truth(report.time):
            yield from self._goals_unseen(before=math.inf)

    def _follow_mind(self, mind: Snapshot) -> Iterator[Incident]:
        before, self._minds[mind.number] = self._minds.get(mind.number), mind
        self._intentions.add(mind)
        if before is None or mind.time - before.time > _GAP:
            return
        if mind.decision["reason"]["goes_for_ball"] and _pursuit(mind) != _pursuit(before):
            yield self._sets_off(mind)
        if before.posture == "upright" != mind.posture and not self._sees_truth(mind.time):
            yield Incident(mind.time, "fall", mind.side, mind.number, f"fall, our {mind.number}", _place(mind))

    def _sees_truth(self, time: float) -> bool:
        return time - self._witness.time <= _RECENT

    def _read_clock(self, time: float, game_time: float | None, mode: str | None) -> Iterator[Clock]:
        last, running = self._clock, mode not in _STOPPED
        if game_time is None or (last and time < last.time + _RECENT * (running != last.running)):
            return
        expected = last.game_time + last.running * (time - last.time) if last else math.inf
        if not last or running != last.running or abs(game_time - expected) > _CLOCK_SLACK:
            self._clock = Clock(time, game_time, running)
            yield self._clock

    def _sets_off(self, mind: Snapshot) -> Incident:
        """Return the incident of a player that has begun to go for the ball, with the reason that it recorded."""
        number, reason = mind.number, mind.decision["reason"]
        if mind.decision["is_hero"]:
            rule = reason["hero"]["rule"]
            change = f"takes over from {self._hero}" if self._hero not in (0, number) else "goes for the ball"
            text = f"Hero, {number} {change}{_HERO_BY.get(rule, '').format(passer=reason['hero']['passer'])}"
            self._hero = number
        else:
            rule = reason["cause"]
            text = _WITHOUT_BEING_HERO.get(rule, _WITHOUT_BEING_HERO["unrecorded"]).format(number=number)
        return Incident(mind.time, "hero", mind.side, number, text, _place(mind), rule)

    def _goal_in(self, report: Snapshot | Whistle) -> Incident | None:
        """The first player to see a new score tells of it."""
        new = report.game["our_score"], report.game["their_score"]
        old, self._scores[report.number] = self._scores.get(report.number, new), new
        if new in (old, self._score) or sum(new) != sum(old) + 1:
            return None
        self._score, ours = new, new[0] > old[0]
        side = Side(report.side) if ours else Side(report.side).other
        place = [side.sign * self._competition.field.half_length, 0.0]
        return Incident(report.time, "goal", side.value, None, f"goal for {'us' if ours else 'them'}", place)

    def _goals_unseen(self, before: float) -> list[Incident]:
        """Return the goals that the players told of `before` that time, and that the truth did not show."""
        due = [goal for goal in self._heard_goals if goal.time < before]
        del self._heard_goals[: len(due)]
        return [goal for goal in due if self._is_first_word(goal)]

    def _once(self, found: list[Incident | Touch]) -> list[Incident | Touch]:
        """Return what the truth has shown, less a goal that the players have told already."""
        return [each for each in found if isinstance(each, Touch) or each.what != "goal" or self._is_first_seen(each)]

    def _is_first_seen(self, goal: Incident) -> bool:
        self._heard_goals = [heard for heard in self._heard_goals if abs(heard.time - goal.time) > _SAME_GOAL]
        return self._is_first_word(goal)

    def _is_first_word(self, goal: Incident) -> bool:
        last, self._last_goal = self._last_goal, goal.time
        return abs(goal.time - last) > _SAME_GOAL


def _pursuit(mind: Snapshot) -> tuple[Any, ...]:
    """Return what must change for a new incident: whether the player goes for the ball, and as what."""
    reason = mind.decision["reason"]
    return reason["goes_for_ball"], reason["cause"], mind.decision["is_hero"]


def _place(mind: Snapshot) -> list[float] | None:
    return None if None in mind.pose else [Side(mind.side).sign * axis for axis in mind.pose[:2]]
