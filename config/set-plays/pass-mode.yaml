# Written for a ball on the left; mirrored for one on the right. See docs/tactics.md.
version: 1
ours:
  spots:
    - {frame: goal_side, at: [2, 0]}
theirs:  # the Hero stands in the way, as near as is allowed; these wait for what gets past
  spots:
    - {frame: goal_side, at: [2.4, 0.3]}
    - {frame: goal_side, at: [5.6, 0]}
