# Two attackers against a defender and the goalkeeper.
version: 1
seconds: 15
mode: PlayOn
ball: {at: [8, 2]}
ours: {9: [6.5, 2], 10: [8, -3]}
theirs: {1: [14.4, 0], 4: [11, 1]}
jitter: 0.3
success: goal
