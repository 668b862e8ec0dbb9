# Two attackers against a defender and the goalkeeper.
version: 1
platform: mujoco
seconds: 22
mode: PlayOn
ball: {at: [14.5, 3.5]}
ours: {5: [12, 3.5], 6: [14.5, -5.5]}
theirs: {1: [26.5, 0], 3: [20, 2]}
jitter: 0.5
success: goal
