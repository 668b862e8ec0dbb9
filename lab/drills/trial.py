"""One trial of a drill, on a field and with players of its own."""

from contextlib import nullcontext
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from lab.common.time_limit import time_limit
from lab.drills.drill_file import DrillFile, Success
from lab.drills.starts import Start, draw_start
from lab.matches.match import Scene, SimulatedMatch, new_simulator
from lab.matches.simulator import Simulator
from soccer.geometry import Point
from soccer.play_modes import Phase, Side
from team.settings.config import TeamConfig

LOOKING_SECONDS = (0.6, 5.0)  # at least and at most, before the trial's clock starts
_KNOWN_WITHIN = 0.3  # metres
_NO_HALF_TIME = 1e6


class Ending(StrEnum):
    GOAL = "goal"
    GOAL_AGAINST = "goal against"
    ZONE = "ball in the zone"
    OUR_RESTART = "our restart"
    THEIR_RESTART = "their restart"
    TIME = "time"


class Outcome(NamedTuple):
    trial: int  # counts from 1
    success: bool
    ending: Ending
    seconds: float
    ball: tuple[float, float]  # where it was at the end
    ball_is_ours: bool  # we scored, have the restart, or touched it last
    faults: tuple[str, ...] = ()  # of users' tactics


def play_trial(
    drill: DrillFile, ours: TeamConfig, theirs: TeamConfig, seed: int, trial: int, record: Path | None = None
) -> Outcome:
    """`record` is a folder for our team's recording."""
    competition = ours.competition
    start = draw_start(drill, competition, seed, trial)
    left, right = (
        {n: config.player(n) for n in sorted(team)} for config, team in ((ours, drill.ours), (theirs, drill.theirs))
    )
    scene = Scene((*start.ball, competition.field.ball_radius), start.robots)
    simulation = new_simulator(competition, start.seed, _NO_HALF_TIME)
    match = SimulatedMatch(simulation, left, right, start.seed, scene)
    recording = match.recording(record, ours, Side.LEFT) if record else nullcontext()
    with recording, time_limit(seconds_allowed(drill.seconds), f"Trial {trial}"):
        _look_around(match, start, competition.cycle)
        _start_play(simulation, drill, start, competition.field.ball_radius)
        ending, cycles, ball_is_ours = _play(match, drill, max(1, round(drill.seconds / competition.cycle)))
    success = {
        Success.GOAL: ending is Ending.GOAL,
        Success.NO_GOAL_AGAINST: ending is not Ending.GOAL_AGAINST,
        Success.BALL_KEPT: ball_is_ours,
        Success.BALL_IN_ZONE: ending is Ending.ZONE,
    }[drill.success]
    ball = round(simulation.ball[0], 2), round(simulation.ball[1], 2)
    return Outcome(trial, success, ending, round(cycles * competition.cycle, 2), ball, ball_is_ours, match.faults)


def seconds_allowed(game_seconds: float) -> float:
    """Of wall time, after which a player is taken to hang."""
    return 120 + 20 * game_seconds


def _look_around(match: SimulatedMatch[Simulator], start: Start, cycle: float) -> None:
    """The players stand until their own senses and their team-mates have told them where they and the ball are."""

    def knows_its_way(side: Side, number: int, slot: int) -> bool:
        beliefs, place = match.seats[slot].player.beliefs, start.robots[side, number].position
        if beliefs.ball is None:
            return False
        own_error = beliefs.pose.position.distance_to(Point(side.sign * place.x, side.sign * place.y))
        ball_error = beliefs.ball.position.distance_to(Point(side.sign * start.ball.x, side.sign * start.ball.y))
        return max(own_error, beliefs.uncertainty, ball_error) < _KNOWN_WITHIN

    least, most = (round(seconds / cycle) for seconds in LOOKING_SECONDS)
    for done in range(1, most + 1):
        match.step(hold=True)
        if done >= least and all(knows_its_way(seat.side, seat.number, slot) for slot, seat in match.seats.items()):
            return


def _start_play(simulation: Simulator, drill: DrillFile, start: Start, ball_radius: float) -> None:
    """The mode is set first, since the MuJoCo referee then lays the ball down at rest."""
    simulation.set_play_mode(drill.mode, start.ball)
    speed_x, speed_y, speed_up = (*drill.ball.velocity, 0.0, 0.0, 0.0)[:3]
    simulation.place_ball((*start.ball, max(drill.ball.height, ball_radius)), (speed_x, speed_y, speed_up))


def _play(match: SimulatedMatch[Simulator], drill: DrillFile, most_cycles: int) -> tuple[Ending, int, bool]:
    """How the trial ended, after how many cycles, and whether the ball was then ours."""
    simulation, mode = match.simulation, drill.mode
    for cycles in range(1, most_cycles + 1):
        match.step()
        before, mode = mode, simulation.game_state.mode or mode
        ours = mode.side is Side.LEFT
        if drill.zone and drill.zone.holds(Point(*simulation.ball[:2])):
            return Ending.ZONE, cycles, simulation.last_touch is not Side.RIGHT
        if mode.phase is Phase.GOAL:
            return Ending.GOAL if ours else Ending.GOAL_AGAINST, cycles, ours
        if mode is not before and mode.phase not in (Phase.PLAY_ON, Phase.PASS):
            return Ending.OUR_RESTART if ours else Ending.THEIR_RESTART, cycles, ours
    return Ending.TIME, most_cycles, (mode.side or simulation.last_touch or drill.mode.side) is not Side.RIGHT
