# With no targets, the taker picks the best kick itself. See docs/tactics.md.
version: 1
ours:
  spots:
    - {at: [-9, 6]}
    - {at: [-9, -6]}
    - {at: [-21, 4]}
theirs:
  spots:
    - {at: [16, 3]}
    - {at: [12, -4]}
    - {at: [5, 0]}
