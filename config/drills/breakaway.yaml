# An attacker runs at the goalkeeper, with a defender at his back.
version: 1
seconds: 15
mode: PlayOn
ball: {at: [8, 0]}
ours: {11: [7, 0]}
theirs: {1: [14.4, 0], 4: [1.5, 2]}
jitter: 0.7
success: goal
