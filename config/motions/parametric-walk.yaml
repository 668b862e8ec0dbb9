version: 1
kind: walk
engine: parametric
# Not tuned, and so kept slow. A parameter that is left out has its default.
turn: &slow
  max_forward: 0.62
  max_backward: 0.5
  max_sideways: 0.37
  max_turn_deg: 185
  acceleration: 1.4
  braking: 1.4
  sideways_acceleration: 1.2
sprint: *slow
circle: *slow
conduct: *slow
