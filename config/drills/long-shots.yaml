# A long kick from 10 m, as hard as the team's own. The jitter spreads the shots over the goal.
version: 1
seconds: 4
mode: PlayOn
ball: {at: [-5, 0], velocity: [-14, 0]}
ours: {1: [-14, 0], 4: [-2, 2]}
theirs: {}
jitter: 0.8
success: no goal against
