# Their kick-in near our goal. We must win the ball.
version: 1
platform: mujoco
seconds: 21
mode: their kick-in
ball: {at: [-14.5, 18]}
ours: {1: [-26.5, 0], 3: [-18.5, 12.5], 4: [-20, 3.5]}
theirs: {5: [-13, 17], 6: [-18.5, 6.5], 7: [-11, 7]}
jitter: 0.8
success: ball kept
