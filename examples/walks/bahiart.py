"""Plays the T1 walk of BahiaRT's base team, or one that was trained like it. The network moves all 23 joints."""

import numpy as np

from eleven.api import Gains, Signature, Skill, TopSpeeds

# Joints come in the server's order: head 2, left arm 4, right arm 4, waist, each leg 6.
HEAD = slice(0, 2)
POSE = np.array([0, 0, 0, -1.4, 0, -0.4, 0, 1.4, 0, 0.4, 0, *[-0.4, 0, 0, 0.8, -0.4, 0] * 2])  # rad
# In the model that it was trained on, these joints turn the other way.
SIGNS = np.ones(23)
SIGNS[[1, 3, 4, 6, 7, 12, 13, *range(16, 23)]] = -1


class BahiaWalk(Skill):
    file = "bahiart.onnx"
    signature = Signature("bahiart-walk", inputs=78, outputs=23, platform="mujoco")
    replaces = "walk"
    top_speeds = TopSpeeds(forward=1.0, backward=0.25, sideways=0.25, turn=0.25)  # it falls in a sharper turn
    gains = Gains(stiffness=25.0, damping=0.6)

    def start(self, senses):
        self.actions = np.zeros(23)

    def observe(self, senses):
        angles = SIGNS * (senses.joints - POSE) / 4.6
        speeds = SIGNS * senses.joint_speeds / 110
        angles[HEAD] = speeds[HEAD] = 0  # the player turns its head to look, which the network has never seen
        joint_by_joint = np.column_stack([angles, speeds, self.actions / 10]).ravel()
        gravity = -senses.up
        return np.hstack([joint_by_joint, senses.gyro / 50, senses.order, gravity])

    def act(self, senses, outputs):
        self.actions = outputs.copy()
        return POSE + 0.5 * SIGNS * outputs


SKILL = BahiaWalk
