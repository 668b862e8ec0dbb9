# Their corner kick, with two players in front of our goal.
version: 1
platform: mujoco
seconds: 28
mode: their corner kick
ball: {at: [-27.5, 18]}
ours: {1: [-26.5, 0], 2: [-24, 3.5], 3: [-23, -2]}
theirs: {5: [-26, 11.5], 6: [-21, 2], 7: [-20, -2.5]}
jitter: 0.5
success: no goal against
