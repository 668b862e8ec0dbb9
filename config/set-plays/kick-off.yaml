# The taker may neither touch twice nor score. The opponents are nearer to any ball in their half, so it passes back
# out of the circle, and the forwards run up for the long kick that follows.
version: 1
ours:
  spots:
    - {at: [-4, 3.6]}
    - {at: [-0.6, 5]}
  targets:
    - {at: [-3, 3.3]}
theirs:
  spots:
    - {at: [-5.5, 0]}
