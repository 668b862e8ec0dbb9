# Their goal kick. We must win the ball.
version: 1
seconds: 15
mode: their goal kick
ball: {at: [14, 0]}
ours: {6: [3, 1], 10: [10.5, 1], 11: [7, -1.5]}
theirs: {1: [14.7, 0.6], 4: [8, 4], 9: [5, -3]}
jitter: 0.3
success: ball kept
