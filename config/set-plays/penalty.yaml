# For a shoot-out. The first spot is where the player is beamed. Targets, if there are any, are for the taker's first
# touch from the centre spot. From nearer the goal it always shoots.
version: 1
ours:
  spots:
    - {at: [-0.7, 0]}
theirs:
  spots:
    - {at: [-14.1, 0]}
