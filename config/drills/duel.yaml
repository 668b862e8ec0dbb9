# Two players are equally far from the ball in midfield. Ours must take it past theirs.
version: 1
seconds: 12
mode: PlayOn
ball: {at: [0, 0]}
ours: {9: [-1.5, 0]}
theirs: {9: [1.5, 0]}
jitter: 0.4
success: ball in a zone
zone: {x: [3, 15]}
