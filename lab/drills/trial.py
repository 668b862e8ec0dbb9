"""One trial of a drill, on a field and with players of its own."""

from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import NamedTuple

from basics.resuming import digest
from lab.common.time_limit import run_with_time_limit
from lab.drills.drill_file import DrillFile, Success
from lab.drills.outcome import Ending, Outcome
from lab.drills.starts import Start, draw_start
from lab.matches.match import Placement, SimulatedMatch, new_simulator
from lab.matches.simulator import Simulator
from soccer.geometry import Point
from soccer.play_modes import Phase, Side
from team.settings.config import TeamConfig

LOOKING_SECONDS = (0.6, 5.0)  # at least and at most, before the trial's clock starts
_KNOWN_WITHIN = 0.3  # metres, to which a player must know its own place and the ball's
_ENDLESS_HALF_SECONDS = 1e6


class _End(NamedTuple):
    ending: Ending
    cycles: int  # that were played
    ball_is_ours: bool


def play_trial(
    drill: DrillFile, ours: TeamConfig, theirs: TeamConfig, seed: int, trial: int, record: Path | None = None
) -> Outcome:
    """Play one trial, and record our team in the folder `record`, if given. Raise UserError if a tactic hangs."""
    work = partial(_play_trial, drill, ours, theirs, seed, trial, record)
    return run_with_time_limit(work, seconds_allowed(drill.seconds), f"Trial {trial}", ours, theirs)


def seconds_allowed(game_seconds: float) -> float:
    """Return the wall seconds after which a trial or a match of this length is taken to hang."""
    return 120 + 20 * game_seconds


def _play_trial(
    drill: DrillFile, ours: TeamConfig, theirs: TeamConfig, seed: int, trial: int, record: Path | None
) -> Outcome:
    competition = ours.competition
    ball_radius = competition.field.ball_radius
    start = draw_start(drill, competition, seed, trial)
    left = {number: ours.player(number) for number in sorted(drill.ours)}
    right = {number: theirs.player(number) for number in sorted(drill.theirs)}
    simulation = new_simulator(competition, start.seed, _ENDLESS_HALF_SECONDS)
    match = SimulatedMatch(simulation, left, right, start.seed, Placement((*start.ball, ball_radius), start.robots))
    with match.recording(record, ours, Side.LEFT) if record else nullcontext():
        _look_around(match, start, competition.cycle)
        _start_play(simulation, drill, start, ball_radius)
        end = _play(match, drill, most_cycles=max(1, round(drill.seconds / competition.cycle)))
    return Outcome(
        trial=trial,
        success=_is_success(drill.success, end),
        ending=end.ending,
        seconds=round(end.cycles * competition.cycle, 2),
        ball=(round(simulation.ball[0], 2), round(simulation.ball[1], 2)),
        ball_is_ours=end.ball_is_ours,
        faults=match.faults,
        failed_calls=match.failed_calls(Side.LEFT),
        opponent_failed_calls=match.failed_calls(Side.RIGHT),
        fingerprint=_fingerprint(simulation),
    )


def _look_around(match: SimulatedMatch[Simulator], start: Start, cycle: float) -> None:
    """Hold the players still until their senses and their team-mates have told them where they and the ball are."""

    def is_oriented(slot: int) -> bool:
        side, number, player = match.seats[slot]
        beliefs = player.beliefs
        if beliefs.ball is None:
            return False
        own_error = beliefs.pose.position.distance_to(_as_seen_by(side, start.robots[side, number].position))
        ball_error = beliefs.ball.position.distance_to(_as_seen_by(side, start.ball))
        return max(own_error, beliefs.uncertainty, ball_error) < _KNOWN_WITHIN

    least_cycles, most_cycles = (round(seconds / cycle) for seconds in LOOKING_SECONDS)
    for cycles in range(1, most_cycles + 1):
        match.step(hold=True)
        if cycles >= least_cycles and all(map(is_oriented, match.seats)):
            return


def _as_seen_by(side: Side, point: Point) -> Point:
    """Return a point of the drill in that team's own frame."""
    return Point(side.sign * point.x, side.sign * point.y)


def _start_play(simulation: Simulator, drill: DrillFile, start: Start, ball_radius: float) -> None:
    """Set the mode, and then the ball. The MuJoCo referee lays the ball down at rest whenever the mode is set."""
    simulation.set_play_mode(drill.mode, start.ball)
    speed_x, speed_y, speed_up = (*drill.ball.velocity, 0.0, 0.0, 0.0)[:3]
    simulation.place_ball((*start.ball, max(drill.ball.height, ball_radius)), (speed_x, speed_y, speed_up))


def _play(match: SimulatedMatch[Simulator], drill: DrillFile, most_cycles: int) -> _End:
    """Play until a goal, a new restart, the ball's entry into the zone, or the last cycle."""
    simulation = match.simulation
    mode = drill.mode
    for cycles in range(1, most_cycles + 1):
        match.step()
        mode_before = mode
        mode = simulation.game_state.mode or mode
        is_ours = mode.side is Side.LEFT
        if drill.zone and drill.zone.holds(Point(*simulation.ball[:2])):
            return _End(Ending.ZONE, cycles, simulation.last_touch is not Side.RIGHT)
        if mode.phase is Phase.GOAL:
            return _End(Ending.GOAL if is_ours else Ending.GOAL_AGAINST, cycles, is_ours)
        if mode is not mode_before and mode.phase not in (Phase.PLAY_ON, Phase.PASS):
            return _End(Ending.OUR_RESTART if is_ours else Ending.THEIR_RESTART, cycles, is_ours)
    holder = mode.side or simulation.last_touch or drill.mode.side
    return _End(Ending.TIME, most_cycles, holder is not Side.RIGHT)


def _is_success(wanted: Success, end: _End) -> bool:
    return {
        Success.GOAL: end.ending is Ending.GOAL,
        Success.NO_GOAL_AGAINST: end.ending is not Ending.GOAL_AGAINST,
        Success.BALL_KEPT: end.ball_is_ours,
        Success.BALL_IN_ZONE: end.ending is Ending.ZONE,
    }[wanted]


def _fingerprint(simulation: Simulator) -> str:
    """Return a digest of where exactly the ball and the robots are. The physics is chaotic, so only copies share it."""
    robots = [(robot.torso, robot.head) for robot in simulation.snapshot().robots]
    return digest(repr((simulation.ball, robots)))
