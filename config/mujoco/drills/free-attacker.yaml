# They have the ball on the wing, and an attacker stands free in front of our goal.
version: 1
platform: mujoco
seconds: 27
mode: PlayOn
ball: {at: [-13, 11]}
ours: {1: [-26.5, 0], 2: [-18.5, 9], 3: [-14.5, -7]}
theirs: {5: [-11.5, 11.5], 6: [-20, -2]}
jitter: 0.8
success: no goal against
