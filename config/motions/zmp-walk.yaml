version: 1
kind: walk
engine: zmp
# A parameter that is left out has its default.
circle:
  max_forward: 0.6
  max_backward: 0.5
  max_sideways: 0.42
  max_turn_deg: 160
  acceleration: 1.9
  braking: 2.4
