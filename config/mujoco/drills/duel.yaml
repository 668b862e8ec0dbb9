# Two players are equally far from the ball in midfield. Ours must take it past theirs.
version: 1
platform: mujoco
seconds: 18
mode: PlayOn
ball: {at: [0, 0]}
ours: {5: [-3, 0]}
theirs: {5: [3, 0]}
jitter: 0.7
success: ball in a zone
zone: {x: [5.5, 27.5]}
