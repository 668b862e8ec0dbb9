# Written for a ball on the left; mirrored for one on the right. See docs/tactics.md.
version: 1
ours:
  spots:
    - {frame: goal_side, at: [3.5, 0]}
theirs:  # a wall, with the Hero in its middle
  spots:
    - {frame: goal_side, at: [6.6, 0.9]}
    - {frame: goal_side, at: [6.6, -0.9]}
