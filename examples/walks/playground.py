"""Plays a T1 walk that was trained on MuJoCo Playground's T1 joystick task. The network moves all 23 joints."""

import numpy as np

from eleven.api import Gains, Signature, Skill, TopSpeeds

# Joints come in the server's order, which is also Playground's: head 2, left arm 4, right arm 4, waist, each leg 6.
HEAD = slice(0, 2)
POSE = np.array([0, 0, 0, -1.4, 0, -0.4, 0, 1.4, 0, 0.4, 0, *[-0.2, 0, 0, 0.4, -0.2, 0] * 2])  # rad
LEGS = slice(11, 23)
# Playground cuts each target to its joint's range, and the server does not. The network falls without that.
LOWEST = np.array([-1.8, -0.2, -1, 0, -0.87, -0.44, -1.8, -1.57, -1, 0, -0.87, -0.44])  # rad, for the legs
HIGHEST = np.array([1.57, 1.57, 1, 2.34, 0.35, 0.44, 1.57, 0.2, 1, 2.34, 0.35, 0.44])
STRIDES_PER_SECOND = 1.5  # it trains with 1.25 to 1.75
CYCLE = 0.02  # s


class PlaygroundWalk(Skill):
    file = "playground.onnx"
    signature = Signature("playground-walk", inputs=85, outputs=23, platform="mujoco")
    replaces = "walk"
    top_speeds = TopSpeeds(forward=1.0, backward=0.8, sideways=0.6, turn=1.0)
    gains = Gains(
        stiffness=np.array([*[20] * 10, 50, *[30, 30, 30, 30, 10, 10] * 2]),
        damping=np.array([*[2] * 10, *[3] * 13]),  # Playground's model has it in the joints, and ours in the motors
    )

    def start(self, senses):
        self.phases = np.array([0, np.pi])  # rad, of the left and the right foot
        self.actions = np.zeros(23)

    def observe(self, senses):
        gravity = -senses.up
        angles, speeds = senses.joints - POSE, senses.joint_speeds.copy()
        angles[HEAD] = speeds[HEAD] = 0  # the player turns its head to look, which the network has never seen
        clock = np.hstack([np.cos(self.phases), np.sin(self.phases)])
        return np.hstack([senses.velocity, senses.gyro, gravity, senses.order, angles, speeds, self.actions, clock])

    def act(self, senses, outputs):
        self.phases += 2 * np.pi * STRIDES_PER_SECOND * CYCLE
        self.actions = outputs.copy()
        targets = POSE + outputs
        targets[LEGS] = np.clip(targets[LEGS], LOWEST, HIGHEST)
        return targets


SKILL = PlaygroundWalk
