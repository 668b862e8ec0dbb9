# Their goal kick. We must win the ball.
version: 1
platform: mujoco
seconds: 22
mode: their goal kick
ball: {at: [25.5, 0]}
ours: {4: [5.5, 2], 6: [19, 2], 7: [13, -2.5]}
theirs: {1: [27, 1], 3: [14.5, 7], 5: [9, -5.5]}
jitter: 0.5
success: ball kept
