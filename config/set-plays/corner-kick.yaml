# Written for a ball on the left; mirrored for one on the right. See docs/tactics.md.
version: 1
ours:
  wait: 6
  spots:
    - {at: [12.2, 0.3]}
    - {at: [12.6, -1.5]}
    - {at: [11, 2.5]}
  targets:
    - {at: [13, 0]}
    - {at: [13.4, -1]}
    - {at: [12, 2.2]}
theirs:
  spots:
    - {at: [-14.1, -0.3]}
    - {at: [-13, 0.8]}
    - {at: [-13, -0.6]}
    - {at: [-12.2, 2.2]}
