# Voting against silence. Three of ours are as near to a loose ball, and two of theirs are coming.
# eleven drill experiments/drills/loose-ball.yaml --compare experiments/teams/silent.yaml --trials 100
version: 2
seconds: 7
ball: {at: [-2, 1]}
ours:
  1: [-14, 0]
  2: [-4.5, 1]
  3: [-11, 0]
  4: [7, 1]
  5: [-3.8, 2.8]
  6: [-7, 0.5]
  7: [-4.5, 5]
  8: [-3.8, -0.8]
  9: [3.5, 4.5]
  10: [3.5, -4]
  11: [1, -2]
theirs: {9: [2.5, 1.5], 10: [3, -1]}
jitter: 0.7
success: ball in a zone
zone: {x: [4, 15]}
