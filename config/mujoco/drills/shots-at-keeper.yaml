# A hard shot from 11 m. The jitter spreads the shots over the goal.
version: 1
platform: mujoco
seconds: 6
mode: PlayOn
ball: {at: [-16.5, 0], velocity: [-10, 0]}
ours: {1: [-26.5, 0], 3: [-11, 3.5]}
theirs: {}
jitter: 0.8
success: no goal against
