# Our corner kick, with two players in front of the goal.
version: 1
seconds: 20
mode: our corner kick
ball: {at: [15, 5.5]}
ours: {9: [14.2, 6.3], 10: [11.5, 1], 11: [11, -1.5]}
theirs: {1: [14.4, 0], 2: [13, 2], 4: [12.5, -1]}
jitter: 0.3
success: goal
