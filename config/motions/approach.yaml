version: 1
kind: approach
made_by:
  - eleven optimise approach --type 1 --out runs/a1 --workers 0 --generations 16 --population 12 --episodes 4 --spread 0.8
speed: 1.2487
braking: 0.93993
gain: 0.76883
turn_braking_deg: 343.26
turn_gain: 0.88981
face_travel_beyond: 0.75702
face_goal_within: 0.13381
speed_while_turning: 0.26502
sprint_beyond: 1.5
sprint_within_deg: 20.0
circle_radius: 0.30727
circle_lead_deg: 31.629
line_up_within_deg: 24.92
conduct_speed: 0.8
conduct_corridor: 0.07
conduct_within_deg: 25.0
conduct_aside: 0.03
conduct_gain: 0.5
