# Written for a ball on the left; mirrored for one on the right. See docs/tactics.md.
version: 1
ours:
  wait: 3
  spots:
    - {frame: ball, at: [-0.5, -3]}
theirs:
  spots:
    - {frame: goal_side, at: [5, 0]}
