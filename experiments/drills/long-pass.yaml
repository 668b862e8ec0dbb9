# Passes announced against not. A defender has the ball, and two forwards are a long kick away.
# eleven drill experiments/drills/long-pass.yaml --compare experiments/teams/unannounced.yaml --trials 100
version: 2
seconds: 13
ball: {at: [-6, 3]}
ours: {1: [-14, 0.3], 2: [-8.5, 3], 3: [-12.5, 0.5], 4: [3.5, 1], 5: [-9, 0], 9: [0, -3]}
theirs: {1: [14, 0], 3: [7, 3], 9: [-1, 5]}
jitter: 0.7
success: goal
