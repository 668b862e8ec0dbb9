# Hungarian marking against none. They have the ball on the wing, and a forward waits for their long kick.
# eleven drill experiments/drills/free-forward.yaml --compare experiments/teams/no-marking.yaml --trials 100
version: 2
seconds: 12
ball: {at: [0, 7]}
ours: {1: [-14, 0.5], 2: [-4, 5], 3: [-10, 1.5], 4: [5, 0], 5: [-6, 3], 6: [-5, -1]}
theirs: {9: [1.2, 7.6], 10: [-8, -2.5]}
jitter: 0.7
success: no goal against
