# They have the ball on the wing, and an attacker stands free in front of our goal.
version: 1
seconds: 18
mode: PlayOn
ball: {at: [-7, 6]}
ours: {1: [-14.4, 0], 2: [-10, 5], 4: [-8, -4]}
theirs: {9: [-6.3, 6.4], 10: [-11, -1]}
jitter: 0.5
success: no goal against
