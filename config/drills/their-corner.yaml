# Their corner kick, with two players in front of our goal.
version: 1
seconds: 20
mode: their corner kick
ball: {at: [-15, 5.5]}
ours: {1: [-14.4, 0], 2: [-13, 2], 4: [-12.5, -1]}
theirs: {9: [-14.2, 6.3], 10: [-11.5, 1], 11: [-11, -1.5]}
jitter: 0.3
success: no goal against
