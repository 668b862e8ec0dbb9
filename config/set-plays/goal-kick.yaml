# With no targets, the taker picks the best kick itself. See docs/tactics.md.
version: 1
ours:
  wait: 3
  spots:
    - {at: [-5, 5.5]}
    - {at: [-5, -5.5]}
    - {at: [-12.7, 2.5]}
theirs:
  spots:
    - {at: [8.5, 0]}
    - {at: [9.5, 3.5]}
    - {at: [9.5, -3.5]}
    - {at: [3.5, 0]}
