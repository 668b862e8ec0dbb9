# Written for a ball on the left; mirrored for one on the right. See docs/tactics.md.
version: 1
ours:
  spots:
    - {frame: ball, at: [1, -6]}
theirs:
  spots:
    - {frame: goal_side, at: [12, 0]}
    - {frame: ball, at: [0, -8]}
