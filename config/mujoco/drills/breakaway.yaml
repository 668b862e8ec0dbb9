# An attacker runs at the goalkeeper, with a defender at his back.
version: 1
platform: mujoco
seconds: 22
mode: PlayOn
ball: {at: [14.5, 0]}
ours: {7: [13, 0]}
theirs: {1: [26.5, 0], 3: [3, 3.5]}
jitter: 1.2
success: goal
