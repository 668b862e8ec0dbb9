# Their kick-in near our goal. We must win the ball.
version: 1
seconds: 14
mode: their kick-in
ball: {at: [-8, 10]}
ours: {1: [-14.4, 0], 4: [-10, 7], 5: [-11, 2]}
theirs: {9: [-7, 9.5], 10: [-10, 3.5], 11: [-6, 4]}
jitter: 0.5
success: ball kept
