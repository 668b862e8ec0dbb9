"""`eleven motion play` for the NAO: runs one keyframe motion or kick on a rig, and says what happened."""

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
from lab.motions.nao.kick_fitting import fit_swing
from lab.motions.report import FALL_DIRECTIONS, SETTLING_CYCLES, Report
from lab.rig import errands
from lab.rig.base import Rig
from lab.rig.trial import Trial
from soccer.field import CYCLE
from soccer.geometry import Pose
from soccer.nao import HEAD, Joint, robot_model

USUAL_DISTANCE = 6.0  # m that a kick is asked for without --distance
_MOTION_NAME = "rehearsed"
_PICTURE_HEIGHT = 0.7  # m


class Options(NamedTuple):
    start: str = "standing"  # a key of FALL_DIRECTIONS
    mirrored: bool = False
    ball: bool | None = None  # whether keyframes are played as a kick; None leaves that to the file
    distance: float | None = None  # m, for a kick
    seed: int = 1


def rehearse(motion: str, rig: Rig, settings: NaoSettings, options: Options) -> tuple[Report, list[Floats]]:
    """Play `motion`, which is a file or the name of a configured motion.

    Returns the report, and the position of every body part in each cycle.
    """
    file = _find(motion, settings)
    beyond_limits = _beyond_limits(file, rig.robot_type) if isinstance(file, KeyframeFile) else []
    if isinstance(file, KeyframeFile) and _is_played_at_a_ball(file, options):
        file = as_kick(file, file.kick or fit_swing(file, settings))
    trial = _prepared_trial(rig, settings, file, options)

    aim = kick_range = None
    if isinstance(file, KickFile):
        distance = USUAL_DISTANCE if options.distance is None else options.distance
        aim = _walk_up(trial, file.within_range(distance))
        kick_range = file.shortest, file.longest

    origin = rig.pose
    poses: list[Floats] = []
    trial.watch = lambda body: poses.append(body.positions)
    seconds = _kick(trial, aim) if aim else _play(trial, options.mirrored)

    moved = origin.step_to(rig.pose)
    report = Report(
        seconds=seconds,
        ends=trial.body.posture.value,
        moved_forward=moved.x,
        moved_left=moved.y,
        turned_deg=math.degrees(moved.heading),
        lowest_head=min(float(positions[HEAD, 2]) for positions in poses),
        self_collisions=rig.self_collisions,
        beyond_limits=beyond_limits,
        ball=aim.to_local(rig.resting_place()) if aim else None,
        kick_range=kick_range,
    )
    return report, poses


def plot_rehearsal(poses: list[Floats], robot_type: int, path: Path) -> None:
    from lab.motions.film_strip import Skeleton, draw_film_strip  # it needs the plot extra

    model = robot_model(robot_type)
    draw_film_strip(poses, Skeleton(list(model.parents), model.names, HEAD, _PICTURE_HEIGHT), path)


def _find(motion: str, settings: NaoSettings) -> KeyframeFile | KickFile:
    if folded(motion) not in NAMES and not Path(motion).exists():
        names = ", ".join(name.replace("_", "-") for name in NAMES)
        raise UserError(f"There is no motion '{printable(motion)}'. Give a file, or one of {names}.")
    file = settings.motions.files[folded(motion)] if folded(motion) in NAMES else load_motion(Path(motion))
    if not isinstance(file, KeyframeFile | KickFile):
        raise UserError(f"{motion} is not a keyframe motion or a kick. `eleven bench motion` measures the walk.")
    return file


def _is_played_at_a_ball(file: KeyframeFile, options: Options) -> bool:
    if options.ball is not None:
        return options.ball
    return file.kick is not None and options.start == "standing" and not options.mirrored


def _play(trial: Trial, mirrored: bool) -> float:
    """Play the keyframes, and return the seconds that they took."""
    for _ in range(SETTLING_CYCLES if trial.fallen else 0):  # as in a match, a fallen robot first comes to rest
        trial.move(Play(_MOTION_NAME, mirrored, hold=True))
    began = trial.seconds
    trial.move(Play(_MOTION_NAME, mirrored))
    while trial.motion.busy:
        trial.move(Halt())
    seconds = trial.seconds - began
    trial.rest(SETTLING_CYCLES)
    return seconds


def _walk_up(trial: Trial, distance: float) -> Pose:
    """Let the whole player line up until its kick begins. Returns the ball's place, with the aim as its heading."""
    aim = Pose(*errands.set_ball(trial, 1.0), 0.0)
    intent = KickBall(aim.position.moved(aim.heading, distance), errands.TOLERANCE)
    began = trial.seconds
    while not trial.robot.motion.kicking:
        if trial.seconds - began > 2 * errands.KICK_PATIENCE:
            raise UserError("The robot could not line up for this kick. Check its ball_ahead and ball_aside.")
        trial.follow(intent)
    return Pose(*trial.rig.ball[:2], aim.heading)


def _kick(trial: Trial, aim: Pose) -> float:
    """Finish the kick that has begun, and return the seconds until the ball moved."""
    cycles_until_moved = 1
    while trial.robot.motion.kicking:
        trial.follow(Stand())
        cycles_until_moved += math.dist(trial.rig.ball[:2], aim.position) < errands.STRUCK
    for _ in range(SETTLING_CYCLES):
        trial.follow(Stand())
    return cycles_until_moved * CYCLE


def _prepared_trial(rig: Rig, settings: NaoSettings, file: KeyframeFile | KickFile, options: Options) -> Trial:
    """Return a robot that knows the motion, and stands or lies at rest as `options.start` asks."""
    motions = settings.motions.replaced({_MOTION_NAME: file})
    if isinstance(file, KickFile):
        motions = dataclasses.replace(motions, kick_names=(_MOTION_NAME,))
    trial = Trial(rig, dataclasses.replace(settings, motions=motions), options.seed)
    trial.settle()
    if (direction := FALL_DIRECTIONS[options.start]) is not None:
        trial.topple(direction)
        trial.rest(SETTLING_CYCLES)
    return trial


def _beyond_limits(motion: KeyframeFile, robot_type: int) -> list[str]:
    low, high = robot_model(robot_type).limits.T
    rows = joint_rows([frame.angles_deg for frame in motion.played_frames])[:, : len(low)]
    is_beyond = ((rows < low) | (rows > high)).any(axis=0)
    return [Joint(joint).name.lower() for joint in np.flatnonzero(is_beyond).tolist()]
