"""Plays a T1 walk that was trained with Booster Gym. The network moves the twelve joints of the legs."""

import numpy as np

from eleven.api import Gains, Signature, Skill, TopSpeeds

# Joints come in the server's order, which is also Booster's: head 2, left arm 4, right arm 4, waist, each leg 6.
LEGS = slice(11, 23)
POSE = np.array([0, 0, 0.2, -1.35, 0, -0.5, 0.2, 1.35, 0, 0.5, 0, *[-0.2, 0, 0, 0.4, -0.25, 0] * 2])  # rad
STRIDES_PER_SECOND = 1.5  # it trains with 1 to 2
CYCLE = 0.02  # s


class BoosterWalk(Skill):
    file = "booster_gym.onnx"
    signature = Signature("booster-walk", inputs=47, outputs=12, platform="mujoco")
    replaces = "walk"
    top_speeds = TopSpeeds(forward=1.0, backward=1.0, sideways=0.8, turn=1.0)
    gains = Gains(
        stiffness=np.array([*[20] * 10, 200, *[200, 200, 200, 200, 50, 50] * 2]),
        damping=np.array([*[0.5] * 10, 5, *[5, 5, 5, 5, 1, 1] * 2]),
    )

    def start(self, senses):
        self.phase = 0.0  # rad
        self.actions = np.zeros(12)

    def observe(self, senses):
        gravity = -senses.up
        clock = np.cos(self.phase), np.sin(self.phase)
        angles = (senses.joints - POSE)[LEGS]
        speeds = 0.1 * senses.joint_speeds[LEGS]
        return np.hstack([gravity, senses.gyro, senses.order, clock, angles, speeds, self.actions])

    def act(self, senses, outputs):
        self.phase += 2 * np.pi * STRIDES_PER_SECOND * CYCLE
        self.actions = np.clip(outputs, -1, 1)
        targets = POSE.copy()
        targets[LEGS] += self.actions
        return targets


SKILL = BoosterWalk
