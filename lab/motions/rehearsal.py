"""Run one keyframe motion or kick on a rig, and say what happened."""

import dataclasses
import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from agents.intents import KickBall, Stand
from agents.motion.requests import Halt, Play
from agents.nao.motion.keyframes import KeyframeFile, joint_rows
from agents.nao.motion.kicks.base import KickFile
from agents.nao.motion.kicks.from_keyframes import as_kick
from agents.nao.motion.library import NAMES, load_motion
from agents.nao.settings import NaoSettings
from basics.arrays import Floats
from basics.errors import UserError, printable
from basics.spelling import folded
from lab.motions.kick_fitting import fit_swing
from lab.rig import errands
from lab.rig.base import Rig
from lab.rig.trial import Trial
from soccer.field import CYCLE
from soccer.geometry import Point, Pose
from soccer.nao import HEAD, Joint, robot_model

STARTS = {"standing": None, "front": 0.0, "back": math.pi, "left": math.pi / 2, "right": -math.pi / 2}
SETTLING = 50  # cycles before and after
USUAL_DISTANCE = 6.0
_NAME = "rehearsed"


class Report(NamedTuple):
    seconds: float
    ends: str  # upright, or the side that it lies on, one second later
    moved_forward: float
    moved_left: float
    turned_deg: float
    lowest_head: float
    self_collisions: int
    beyond_limits: list[str]  # joints that the file asks too much of
    ball: Point | None  # where a kick's ball stopped, from where it lay, with x along the aim
    kick_range: tuple[float, float] | None = None  # the shortest and the longest distance that a kick is made for

    def describe(self) -> str:
        ends = "upright" if self.ends == "upright" else f"lying on its {self.ends}"
        lines = [
            f"The ball moved after {self.seconds:.2f} s, and stopped {self.ball.x:.2f} m on, {self.ball.y:.2f} m left."
            if self.ball
            else f"The motion took {self.seconds:.2f} s.",
            f"The robot ends {ends}, {self.moved_forward:.2f} m on, {self.moved_left:.2f} m left, "
            f"turned by {self.turned_deg:.0f} degrees.",
            f"Lowest head: {self.lowest_head:.2f} m. Self-collision fouls: {self.self_collisions}.",
        ]
        if self.beyond_limits:
            lines.append(f"Held back at their limits: {', '.join(self.beyond_limits)}.")
        return "\n".join(lines)

    def range_note(self, distance: float | None) -> str | None:
        """What to say if `distance` was more or less than the kick is made for."""
        if distance is None or self.kick_range is None or self.kick_range[0] <= distance <= self.kick_range[1]:
            return None
        shortest, longest = self.kick_range
        made_for = f"{shortest:g} to {longest:g} m" if shortest < longest else f"{longest:g} m alone"
        played = shortest if distance < shortest else longest
        return f"{distance:g} m is outside this kick's range of {made_for}, so it was played for {played:g} m."


class Options(NamedTuple):
    start: str = "standing"  # one of STARTS
    mirrored: bool = False
    ball: bool | None = None  # whether keyframes are played as a kick; None leaves that to the file
    distance: float | None = None
    seed: int = 1


def rehearse(motion: str, rig: Rig, settings: NaoSettings, options: Options) -> tuple[Report, list[Floats]]:
    """`motion` is a file, or the name of a configured motion. Also gives every part's position in each cycle."""
    file = _find(motion, settings)
    beyond = _beyond_limits(file, rig.robot_type) if isinstance(file, KeyframeFile) else []
    if isinstance(file, KeyframeFile) and _at_a_ball(file, options):
        file = as_kick(file, file.kick or fit_swing(file, settings))
    motions = settings.motions.replaced({_NAME: file})
    if isinstance(file, KickFile):
        motions = dataclasses.replace(motions, kick_names=(_NAME,))
    trial = Trial(rig, dataclasses.replace(settings, motions=motions), options.seed)
    _prepare(trial, STARTS[options.start])
    distance = USUAL_DISTANCE if options.distance is None else options.distance
    aim = _walk_up(trial, file.within_range(distance)) if isinstance(file, KickFile) else None
    origin = rig.pose
    poses: list[Floats] = []
    trial.watch = lambda body: poses.append(body.positions)
    seconds = _kick(trial, aim) if aim else _play(trial, options.mirrored)
    step, ends, fouls = origin.step_to(rig.pose), trial.body.posture.value, rig.self_collisions
    lowest = min(float(positions[HEAD, 2]) for positions in poses)
    ball = aim.to_local(rig.resting_place()) if aim else None
    reach = (file.shortest, file.longest) if isinstance(file, KickFile) else None
    return Report(seconds, ends, step.x, step.y, math.degrees(step.heading), lowest, fouls, beyond, ball, reach), poses


def _find(motion: str, settings: NaoSettings) -> KeyframeFile | KickFile:
    if folded(motion) not in NAMES and not Path(motion).exists():
        names = ", ".join(name.replace("_", "-") for name in NAMES)
        raise UserError(f"There is no motion '{printable(motion)}'. Give a file, or one of {names}.")
    file = settings.motions.files[folded(motion)] if folded(motion) in NAMES else load_motion(Path(motion))
    if not isinstance(file, KeyframeFile | KickFile):
        raise UserError(f"{motion} is not a keyframe motion or a kick. `eleven bench motion` measures the walk.")
    return file


def _at_a_ball(file: KeyframeFile, options: Options) -> bool:
    if options.ball is not None:
        return options.ball
    return file.kick is not None and options.start == "standing" and not options.mirrored


def _play(trial: Trial, mirrored: bool) -> float:
    """The seconds that the keyframes take."""
    for _ in range(SETTLING if trial.fallen else 0):  # as in a match, a fallen robot first comes to rest
        trial.move(Play(_NAME, mirrored, hold=True))
    began = trial.seconds
    trial.move(Play(_NAME, mirrored))
    while trial.motion.busy:
        trial.move(Halt())
    seconds = trial.seconds - began
    trial.rest(SETTLING)
    return seconds


def _walk_up(trial: Trial, distance: float) -> Pose:
    """The whole player lines up as in a match, until its kick begins. Returns the ball, heading for the target."""
    aim = Pose(*errands.set_ball(trial, 1.0), 0.0)
    intent, began = KickBall(aim.position.moved(aim.heading, distance), errands.TOLERANCE), trial.seconds
    while not trial.robot.motion.kicking:
        if trial.seconds - began > 2 * errands.KICK_PATIENCE:
            raise UserError("The robot could not line up for this kick. Check its ball_ahead and ball_aside.")
        trial.follow(intent)
    return Pose(*trial.rig.ball[:2], aim.heading)


def _kick(trial: Trial, aim: Pose) -> float:
    """The seconds until the ball moves."""
    waited = 1
    while trial.robot.motion.kicking:
        trial.follow(Stand())
        waited += math.dist(trial.rig.ball[:2], aim.position) < errands.STRUCK
    for _ in range(SETTLING):
        trial.follow(Stand())
    return waited * CYCLE


def _prepare(trial: Trial, fall: float | None) -> None:
    trial.settle()
    if fall is not None:
        trial.topple(fall)
        trial.rest(SETTLING)


def _beyond_limits(motion: KeyframeFile, robot_type: int) -> list[str]:
    low, high = robot_model(robot_type).limits.T
    rows = joint_rows([frame.angles_deg for frame in motion.frames])[:, : len(low)]
    return [Joint(joint).name.lower() for joint in np.flatnonzero(((rows < low) | (rows > high)).any(axis=0)).tolist()]
