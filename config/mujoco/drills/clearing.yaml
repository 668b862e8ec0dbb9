# A defender has the ball near our goal, and two forwards press him.
version: 1
platform: mujoco
seconds: 18
mode: PlayOn
ball: {at: [-21, 2.5]}
ours: {1: [-26.5, 0], 3: [-22.5, 2]}
theirs: {5: [-15.5, 4.5], 6: [-15.5, -2.5]}
jitter: 0.7
success: ball in a zone
zone: {x: [-13, 27.5]}
