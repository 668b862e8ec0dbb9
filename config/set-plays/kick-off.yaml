# The taker may neither touch twice nor score, so it passes out of the circle while the forwards run up.
version: 1
ours:
  spots:
    - {at: [-2, 3]}
    - {at: [-0.6, 5]}
  targets:
    - {at: [-1, 3]}
    - {at: [0.5, 4.5]}
    - {at: [0.5, -4.5]}
    - {at: [2, 4.5]}
    - {at: [2, -4.5]}
theirs:
  spots:
    - {at: [-5.5, 0]}
