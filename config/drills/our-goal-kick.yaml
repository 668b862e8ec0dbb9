# Our goal kick against two forwards. The ball must reach their half.
version: 1
seconds: 20
mode: our goal kick
ball: {at: [-14, 0]}
ours: {1: [-14.7, 0.6], 4: [-8, 4], 9: [-5, -3]}
theirs: {10: [-10.5, 1], 11: [-7, -1.5]}
jitter: 0.3
success: ball in a zone
zone: {x: [0, 15]}
