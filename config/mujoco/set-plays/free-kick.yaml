# Written for a ball on the left; mirrored for one on the right. See docs/tactics.md.
version: 1
ours:
  wait: 2
  spots:
    - {frame: ball, at: [2, -6]}
theirs:
  spots:
    - {frame: goal_side, at: [12, 0]}
