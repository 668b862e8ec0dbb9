# The taker may neither touch twice nor score, so it passes out of the circle while the forwards run up.
version: 1
ours:
  spots:
    - {at: [-0.7, 6]}
    - {at: [-0.7, -6]}
  targets:
    - {at: [2.5, 6.5]}
    - {at: [2.5, -6.5]}
    - {at: [6, 7]}
    - {at: [6, -7]}
theirs:
  spots:
    - {at: [-12, 0]}
