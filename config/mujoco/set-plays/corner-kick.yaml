# Written for a ball on the left; mirrored for one on the right. See docs/tactics.md.
version: 1
ours:
  wait: 5
  spots:
    - {at: [22, 0.5]}
    - {at: [23.5, -3]}
    - {at: [20, 5]}
  targets:
    - {at: [23.5, 0]}
    - {at: [22, 4]}
theirs:  # outside the goal area, which only one may share with the goalkeeper
  spots:
    - {at: [-22.8, 0]}
    - {at: [-24.5, 4.5]}
    - {at: [-21, 4]}
