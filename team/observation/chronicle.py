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

_CLOCK_STOPPED = (Phase.BEFORE_KICK_OFF.value, Phase.GAME_OVER.value)
_RECENT = 1.0  # seconds for which an observation stands for the present
_GAP = 1.5  # seconds between two scenes, beyond which nobody was watching
_CLOCK_SLACK = 0.6  # seconds; a player at leisure tells a time that is a little old
_SAME_GOAL = 1.5  # seconds between the truth's word of a goal and the players'

# The end of an incident's sentence, for each `HeroRule`.
_HERO_BY = {
    "votes": " by the votes",
    "stand_in": " as a stand-in, since no vote names an able player",
    "own_vote": " by its own vote, having heard nobody",
    "pass": " as the receiver of {passer}'s pass",
    "shoot_out": " as the taker of a shoot-out",
}
# The sentence for each `Cause` by which another player goes for the ball.
_WITHOUT_BEING_HERO = {
    "early_start": "{number} sets off for a rolling ball, ahead of the count",
    "sent_by_tactic": "{number} goes for the ball, sent by the tactic",
    "unrecorded": "{number} goes for the ball without being the Hero",
}


class Chronicle:
    """Finds a match's story from two sources: the truth, through a `Witness`, and what the players report.

    With the truth it knows all that `eleven analyse` knows. Without, the players tell of goals and of their own falls.
    The changes of Hero always come from the players.
    """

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
        self._seen_goal_time = -math.inf  # of the last goal that the truth showed
        self._unseen_goal_time = -math.inf  # of the last one that was told on the players' word alone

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
        seen = self._without_old_goals(self._witness.finish())
        return [*seen, *self._goals_unseen(before=math.inf), End(self._now)]

    def _watch(self, scene: Scene) -> Iterator[Observation]:
        """Yield the observations that one scene gives rise to.

        What happened in a gap between scenes must not be told at its end, so a new witness starts there.
        """
        if scene.time - self._witness.time > _GAP:
            yield from self._without_old_goals(self._witness.finish())
            self._witness = Witness(self._competition, self._intentions)
        if not self._scores:
            yield from self._read_clock(scene.time, scene.game_time, scene.mode)
        yield from self._without_old_goals(self._witness.add(scene))

    def _listen(self, report: Snapshot | Whistle) -> Iterator[Observation]:
        yield from self._read_clock(report.time, report.game["time"], report.game["phase"])
        if goal := self._goal_in(report):
            self._heard_goals.append(goal)
        if not self._sees_truth(report.time):
            yield from self._goals_unseen(before=math.inf)

    def _follow_mind(self, mind: Snapshot) -> Iterator[Incident]:
        before = self._minds.get(mind.number)
        self._minds[mind.number] = mind
        self._intentions.add(mind)
        if before is None or mind.time - before.time > _GAP:
            return
        if mind.decision["reason"]["goes_for_ball"] and _pursuit(mind) != _pursuit(before):
            yield self._sets_off(mind)
        has_fallen = before.posture == "upright" and mind.posture != "upright"
        if has_fallen and not self._sees_truth(mind.time):
            yield Incident(mind.time, "fall", mind.side, mind.number, f"fall, our {mind.number}", _place(mind))

    def _sees_truth(self, time: float) -> bool:
        return time - self._witness.time <= _RECENT

    def _read_clock(self, time: float, game_time: float | None, mode: str | None) -> Iterator[Clock]:
        """Yield a reading if the game's clock has started, stopped or been set since the last one."""
        if game_time is None:
            return
        reading = Clock(time, game_time, running=mode not in _CLOCK_STOPPED)
        if self._clock is None or _departs_from(self._clock, reading):
            self._clock = reading
            yield reading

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
        """Return a goal if this player is the first to tell of a new score."""
        new = report.game["our_score"], report.game["their_score"]
        old = self._scores.get(report.number, new)
        self._scores[report.number] = new
        if new in (old, self._score) or sum(new) != sum(old) + 1:
            return None
        self._score = new
        ours = new[0] > old[0]
        side = Side(report.side) if ours else Side(report.side).other
        place = [side.sign * self._competition.field.half_length, 0.0]
        return Incident(report.time, "goal", side.value, None, f"goal for {'us' if ours else 'them'}", place)

    def _goals_unseen(self, before: float) -> list[Incident]:
        """Return the goals that the players told of `before` that time, and that the truth did not show."""
        due = [goal for goal in self._heard_goals if goal.time < before]
        del self._heard_goals[: len(due)]
        unseen = [goal for goal in due if abs(goal.time - self._seen_goal_time) > _SAME_GOAL]
        if unseen:
            self._unseen_goal_time = unseen[-1].time
        return unseen

    def _without_old_goals(self, found: list[Incident | Touch]) -> list[Incident | Touch]:
        """Return what the truth has shown, less a goal that the players have told already."""
        return [each for each in found if isinstance(each, Touch) or each.what != "goal" or self._note_seen_goal(each)]

    def _note_seen_goal(self, goal: Incident) -> bool:
        """Drop the players' word of a goal that the truth has shown. Return whether the goal is news."""
        self._heard_goals = [heard for heard in self._heard_goals if abs(heard.time - goal.time) > _SAME_GOAL]
        self._seen_goal_time = goal.time
        return abs(goal.time - self._unseen_goal_time) > _SAME_GOAL


def _departs_from(last: Clock, reading: Clock) -> bool:
    seconds = reading.time - last.time
    if reading.running != last.running:
        return seconds >= _RECENT  # just after a change, some players still tell the mode before it
    expected = last.game_time + (seconds if last.running else 0.0)
    return seconds >= 0 and abs(reading.game_time - expected) > _CLOCK_SLACK


def _pursuit(mind: Snapshot) -> tuple[Any, ...]:
    """Return what must change for a new incident: whether the player goes for the ball, and as what."""
    reason = mind.decision["reason"]
    return reason["goes_for_ball"], reason["cause"], mind.decision["is_hero"]


def _place(mind: Snapshot) -> list[float] | None:
    """Return where the player believes it is, in the world frame."""
    return None if None in mind.pose else [Side(mind.side).sign * axis for axis in mind.pose[:2]]
