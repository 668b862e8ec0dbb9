"""ODE itself, through ctypes: the oracle for the arena's physics. It is built from the robot models alone."""

import ctypes as c
import ctypes.util

import numpy as np

from arena.physics.world import body_index
from soccer.nao import robot_model

LIBRARY = ctypes.util.find_library("ode")
LO_STOP, HI_STOP, VEL, FMAX, FUDGE, BOUNCE, CFM, STOP_ERP, STOP_CFM = 0, 1, 2, 5, 6, 7, 8, 9, 10
MODE_BOUNCE, MODE_SOFT_ERP, MODE_SOFT_CFM, MODE_SLIP = 0x4, 0x8, 0x10, 0x300

# From the server's settings: slip, erp, cfm, least bouncing speed.
SURFACES = {
    ("robot", "ground"): (0.005, 0.4, 1e-4, None),
    ("robot", "robot"): (0.005, 0.6, 1e-4, None),
    ("robot", "goal"): (0.005, 0.6, 1e-4, 2.0),
    ("ball", "ground"): (0.3025, 0.35, 0.05, 0.8),
    ("robot", "ball"): (0.3025, 0.55, 0.02505, 0.8),
    ("ball", "goal"): (0.6, 0.5, 0.05, 1.4),
}
SURFACE_FIELDS = "mu mu2 rho rho2 rhoN bounce bounce_vel soft_erp soft_cfm motion1 motion2 motionN slip1 slip2"


class ContactGeom(c.Structure):
    _fields_ = (
        *((name, c.c_double * 4) for name in ("pos", "normal")),
        ("depth", c.c_double),
        *((name, c.c_void_p) for name in ("g1", "g2")),
        *((name, c.c_int) for name in ("side1", "side2")),
    )


class Contact(c.Structure):
    _fields_ = (
        ("mode", c.c_int),
        *((name, c.c_double) for name in SURFACE_FIELDS.split()),
        ("geom", ContactGeom),
        ("fdir1", c.c_double * 4),
    )


class Ode:
    """`ode.BodyCreate(world)` calls `dBodyCreate`. Floats go as doubles; results are pointers unless named here."""

    def __init__(self):
        self._library = c.CDLL(LIBRARY)
        self._library.dInitODE2(0)
        self._library.dAllocateODEDataForThread(~0)

    def __getattr__(self, name):
        function = getattr(self._library, "d" + name)
        vector = name.startswith("BodyGet")
        plain = {"Collide": c.c_int, "JointGetHingeAngle": c.c_double}.get(name)
        function.restype = plain or (c.POINTER(c.c_double) if vector else c.c_void_p)

        def call(*arguments):
            result = function(*(c.c_double(a) if isinstance(a, float) else a for a in arguments))
            return result if plain or vector else c.c_void_p(result)

        setattr(self, name, call)
        return call

    def geom(self, body):
        """A free shape where one of the arena's bodies is."""
        geom = self.CreateBox(None, *body["size"]) if body["shape"] == 2 else self.CreateSphere(None, body["size"][0])
        self.GeomSetPosition(geom, *body["position"])
        self.GeomSetQuaternion(geom, (c.c_double * 4)(*body["quaternion"]))
        return geom

    def collide(self, first, second):
        """Rows of point, normal and depth for two of the arena's bodies; `second` None is the ground."""
        geoms = self.geom(first), self.CreatePlane(None, 0.0, 0.0, 1.0, 0.0) if second is None else self.geom(second)
        found = (ContactGeom * 4)()
        count = self.Collide(*geoms, 4, found, c.sizeof(ContactGeom))
        for geom in geoms:
            self.GeomDestroy(geom)
        return np.array([[*g.pos[:3], *g.normal[:3], g.depth] for g in found[:count]]).reshape(-1, 7)


class Twin:
    """The ball and robots of the given types, by slot, in an ODE world with the server's settings."""

    def __init__(self, ode, types):
        self.ode, self.bodies, self.hinges = ode, {}, {}
        self.world, self.group = ode.WorldCreate(), ode.JointGroupCreate(0)
        ode.WorldSetGravity(self.world, 0.0, 0.0, -9.81)
        ode.WorldSetCFM(self.world, 1e-5)
        self._add_body(0, "sphere", (0.042, 0, 0), 0.026, np.zeros(3))
        for slot, robot_type in enumerate(types):
            model, positions = robot_model(robot_type), []
            for part, parent in enumerate(model.parents):
                positions.append(model.offsets[part] + (positions[parent] if part else 0))
                index = body_index(slot, part)
                self._add_body(index, model.shapes[part], model.sizes[part], model.masses[part], positions[-1])
                if part:
                    self._add_hinge(index, body_index(slot, parent), model, part - 1, positions[-1])

    def _add_body(self, index, shape, size, mass, position):
        ode, inertia = self.ode, (c.c_double * 17)()
        if shape == "box":
            ode.MassSetBoxTotal(inertia, mass, *size)
        elif shape == "sphere":
            ode.MassSetSphereTotal(inertia, mass, size[0])
        else:
            ode.MassSetCapsuleTotal(inertia, mass, 3, size[0], size[1])
        self.bodies[index] = ode.BodyCreate(self.world)
        ode.BodySetMass(self.bodies[index], inertia)
        ode.BodySetPosition(self.bodies[index], *position)

    def _add_hinge(self, index, parent, model, joint, position):
        ode = self.ode
        hinge = self.hinges[index] = ode.JointCreateHinge(self.world, None)
        ode.JointAttach(hinge, self.bodies[index], self.bodies[parent])
        ode.JointSetHingeAnchor(hinge, *(position + model.anchors[joint]))
        ode.JointSetHingeAxis(hinge, *model.axes[joint])
        low, high = model.limits[joint]
        settings = {LO_STOP: low, HI_STOP: high, FMAX: 10.0, FUDGE: 1e-5, BOUNCE: 1.0, CFM: 1e-8}
        for key, value in (settings | {STOP_ERP: 0.8, STOP_CFM: 1e-8}).items():
            ode.JointSetHingeParam(hinge, key, value)

    def step(self, before, contacts):
        """From the arena's bodies `before` and its contacts, ODE's next velocities, positions and joint angles."""
        ode = self.ode
        for index, body in self.bodies.items():
            state = before[index]
            ode.BodySetPosition(body, *state["position"])
            ode.BodySetQuaternion(body, (c.c_double * 4)(*state["quaternion"]))
            ode.BodySetLinearVel(body, *state["velocity"][:3])
            ode.BodySetAngularVel(body, *state["velocity"][3:])
            ode.BodySetForce(body, *(-0.01 * state["velocity"][:3]))
            ode.BodySetTorque(body, *(-(0.01 if index else 5e-5) * state["velocity"][3:]))
        for index, hinge in self.hinges.items():
            ode.JointSetHingeParam(hinge, VEL, before[index]["speed"])
        for contact in contacts:
            self._add_contact(contact)
        ode.WorldStep(self.world, 0.02)
        ode.JointGroupEmpty(self.group)
        bodies = self.bodies.values()
        return (
            np.array([ode.BodyGetLinearVel(b)[:3] + ode.BodyGetAngularVel(b)[:3] for b in bodies]),
            np.array([ode.BodyGetPosition(b)[:3] for b in bodies]),
            np.array([ode.JointGetHingeAngle(hinge) for hinge in self.hinges.values()]),
        )

    def _add_contact(self, found):
        first, second = int(found["first"]), int(found["second"])
        kinds = tuple("robot" if i > 0 else {0: "ball", -1: "ground"}.get(i, "goal") for i in (first, second))
        slip, erp, cfm, bounce_speed = SURFACES[kinds]
        contact = Contact(mode=MODE_SOFT_ERP | MODE_SOFT_CFM | MODE_SLIP | (MODE_BOUNCE if bounce_speed else 0))
        contact.mu, contact.slip1, contact.slip2, contact.soft_erp, contact.soft_cfm = np.inf, slip, slip, erp, cfm
        contact.bounce, contact.bounce_vel = 0.8, bounce_speed or 0.0
        contact.geom.pos[:3], contact.geom.normal[:3] = found["point"], found["normal"]
        contact.geom.depth = found["depth"]
        self.ode.WorldSetContactSurfaceLayer(self.world, 0.001)
        joint = self.ode.JointCreateContact(self.world, self.group, c.byref(contact))
        self.ode.JointAttach(joint, self.bodies[first], self.bodies.get(second))
