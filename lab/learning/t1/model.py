"""The server's own model of the T1, compiled for MuJoCo: whole, or stripped to what a skill on two feet needs."""

from importlib.resources import files

import mujoco
import numpy as np

from agents.skills.skill import Gains
from agents.t1.motion.posture import STANCE, SUPPLE
from soccer.t1 import JOINT_COUNT, WAIST

PARKED_RIVAL = (-500.0, 500.0, 0.0)  # A robot with no rival has it here.

# In MuJoCo two shapes collide if the type of one shares a bit with the affinity of the other.
_GROUND_BIT = 1
_LEFT_BIT = 2
_RIGHT_BIT = 4
_RIVAL_BIT = 8
_COLLISION_BITS = {  # Each shape of the faster model has a type and an affinity.
    "pitch": (0, _GROUND_BIT),
    "ball": (_GROUND_BIT, _GROUND_BIT | _LEFT_BIT | _RIGHT_BIT),
    "left_foot": (_GROUND_BIT | _LEFT_BIT, _RIGHT_BIT),
    "right_foot": (_GROUND_BIT | _RIGHT_BIT, _LEFT_BIT),
    "left_calf": (_LEFT_BIT, _RIGHT_BIT),
    "right_calf": (_RIGHT_BIT, _LEFT_BIT),
}


def whole_model(ball: bool, rival: bool = False) -> mujoco.MjModel:
    """Return the server's physics for one robot. Only what is there for looks is left out."""
    return _compile(_world(ball), rival)


def legs_model(ball: bool, rival: bool = False) -> mujoco.MjModel:
    """Return a model that is twice as fast.

    Its head and arms are fixed, only the lower legs collide, and there is no air or dry friction.
    """
    world = _world(ball)
    _fix_upper_body(world)
    for joint in _hinges(world):
        joint.frictionloss = joint.damping = 0.0
    for geom in world.geoms:
        geom.contype, geom.conaffinity = _COLLISION_BITS.get(geom.name, (0, 0))
    world.option.density = world.option.viscosity = 0.0
    world.option.tolerance = 1e-4
    for unused in ("ISLAND", "MIDPHASE", "SENSOR", "EQUALITY", "FRICTIONLOSS", "SPRING", "DAMPER"):
        world.option.disableflags |= getattr(mujoco.mjtDisableBit, f"mjDSBL_{unused}")
    return _compile(world, rival)


def set_gains(model: mujoco.MjModel, gains: Gains) -> None:
    moving = slice(JOINT_COUNT - model.nu, None)
    stiffness, damping = (np.broadcast_to(values, JOINT_COUNT)[moving] for values in gains)
    model.actuator_gainprm[:, 0] = stiffness
    model.actuator_biasprm[:, 1] = -stiffness
    model.actuator_biasprm[:, 2] = -damping


def _world(ball: bool) -> mujoco.MjSpec:
    """Return the robot on the pitch. Its joints come first in the state, and the ball's last."""
    resources = files("rcsssmj") / "resources"
    world = mujoco.MjSpec.from_file(str(resources / "robots/T1/robot.xml"))
    pitch = mujoco.MjSpec.from_file(str(resources / "environments/soccer/world.xml"))
    looks = [geom for geom in world.geoms if geom.type == mujoco.mjtGeom.mjGEOM_MESH]
    for part in (*looks, *world.meshes, *world.actuators, *world.sensors, *world.sites):
        world.delete(part)
    for option in ("timestep", "density", "viscosity"):
        setattr(world.option, option, getattr(pitch.option, option))
    _copy_geom(pitch.geom("pitch"), world.worldbody)
    if ball:
        body = world.worldbody.add_body(name="ball", pos=pitch.body("ball").pos)
        body.add_freejoint()
        _copy_geom(pitch.geom("ball"), body)
    return world


def _fix_upper_body(world: mujoco.MjSpec) -> None:
    """Replace the head and the arms, in the stance, by their mass and inertia in the torso."""
    model = world.compile()
    data = mujoco.MjData(model)
    data.qpos[:3], data.qpos[7 : 7 + WAIST] = 0.0, STANCE[:WAIST]
    mujoco.mj_kinematics(model, data)
    parts = slice(model.body("torso").id, model.body("Waist").id)
    masses, axes = model.body_mass[parts], data.ximat[parts].reshape(-1, 3, 3)
    centre = np.average(data.xipos[parts], axis=0, weights=masses)
    offsets = data.xipos[parts] - centre
    spread = np.einsum("b,bi,bj->ij", masses, offsets, offsets)
    own_inertias = np.einsum("bik,bk,bjk->ij", axes, model.body_inertia[parts], axes)
    inertia = own_inertias + np.trace(spread) * np.eye(3) - spread  # by the parallel axis theorem
    torso = world.body("torso")
    torso.mass = masses.sum()
    torso.ipos = centre
    torso.iquat, torso.inertia = (np.nan, 0, 0, 0), (0, 0, 0)  # MuJoCo takes `fullinertia` only without these.
    torso.fullinertia = inertia[(0, 1, 2, 0, 0, 1), (0, 1, 2, 1, 2, 2)]
    for name in ("H1", "AL1", "AR1"):
        world.delete(world.body(name))


def _add_rival(world: mujoco.MjSpec) -> None:
    """Add legs and a trunk that a task moves about. They are soft, since a real opponent gives way."""
    for geom in world.geoms:
        if geom.name not in ("pitch", "ball"):
            geom.conaffinity |= _RIVAL_BIT
    body = world.worldbody.add_body(name="rival", mocap=True, pos=PARKED_RIVAL)
    for radius, bottom, top in ((0.1, 0.1, 0.5), (0.15, 0.6, 0.9)):
        geom = body.add_geom(type=mujoco.mjtGeom.mjGEOM_CAPSULE, size=(radius, 0, 0), fromto=(0, 0, bottom, 0, 0, top))
        geom.contype, geom.conaffinity, geom.priority, geom.condim = _RIVAL_BIT, 0, 2, 1
        geom.solref = 0.06, 1.0


def _copy_geom(geom: mujoco.MjsGeom, body: mujoco.MjsBody) -> None:
    physical = "name", "type", "size", "mass", "friction", "condim", "priority", "solref"
    body.add_geom(**{name: getattr(geom, name) for name in physical})


def _hinges(world: mujoco.MjSpec) -> list[mujoco.MjsJoint]:
    return [joint for joint in world.joints if joint.type == mujoco.mjtJoint.mjJNT_HINGE]


def _compile(world: mujoco.MjSpec, rival: bool) -> mujoco.MjModel:
    """Compile the world with one actuator for each joint, which does the work of the server's three."""
    if rival:
        _add_rival(world)
    for joint in _hinges(world):
        world.add_actuator(target=joint.name, trntype=mujoco.mjtTrn.mjTRN_JOINT, biastype=mujoco.mjtBias.mjBIAS_AFFINE)
    model = world.compile()
    set_gains(model, SUPPLE)
    return model
