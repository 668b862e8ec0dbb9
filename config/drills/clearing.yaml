# A defender has the ball near our goal, and two forwards press him.
version: 1
seconds: 12
mode: PlayOn
ball: {at: [-11.5, 1.5]}
ours: {1: [-14.4, 0], 4: [-12.4, 1.2]}
theirs: {9: [-8.5, 2.5], 10: [-8.5, -1.5]}
jitter: 0.4
success: ball in a zone
zone: {x: [-7, 15]}
