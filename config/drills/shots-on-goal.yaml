# An attacker has the ball 5 m out and to one side, and only the goalkeeper to beat.
version: 1
seconds: 10
mode: PlayOn
ball: {at: [10.5, 2]}
ours: {9: [9.5, 2.5]}
theirs: {1: [14.4, 0], 4: [0, -5]}
jitter: 0.7
success: goal
