# An attacker has the ball 9 m out and to one side, and only the goalkeeper to beat.
version: 1
platform: mujoco
seconds: 15
mode: PlayOn
ball: {at: [19, 3.5]}
ours: {5: [17.5, 4.5]}
theirs: {1: [26.5, 0], 3: [0, -9]}
jitter: 1.2
success: goal
