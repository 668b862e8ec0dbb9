# A hard shot from 6 m. The jitter spreads the shots over the goal.
version: 1
seconds: 4
mode: PlayOn
ball: {at: [-9, 0], velocity: [-8.5, 0]}
ours: {1: [-14.4, 0], 4: [-6, 2]}
theirs: {}
jitter: 0.5
success: no goal against
