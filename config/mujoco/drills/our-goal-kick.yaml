# Our goal kick against two forwards. The ball must reach their half.
version: 1
platform: mujoco
seconds: 28
mode: our goal kick
ball: {at: [-25.5, 0]}
ours: {1: [-27, 1], 3: [-14.5, 7], 5: [-9, -5.5]}
theirs: {6: [-19, 2], 7: [-13, -2.5]}
jitter: 0.5
success: ball in a zone
zone: {x: [0, 27.5]}
