version: 1
kind: zmp_kick
made_by:
  - eleven optimise zmp-kick --type 2 --out runs/zk2 --workers 0 --generations 25 --population 12 --episodes 3
shortest: 2.0
longest: 5.0
ball_ahead: 0.19864
ball_aside: 0.0045593
direction_deg: -10.129
shift_seconds: 0.17611
draw_seconds: 0.2019
strike_seconds: 0.13173
return_seconds: 0.31763
settle_seconds: 0.04
pendulum_height: 0.15356
zmp_outside: -0.012616
height: 0.91879
ahead: 0.025344
lean_deg: -6.1874
roll_deg: -1.6788
draw_back: 0.062313
draw_lift: 0.053898
draw_pitch_deg: -7.0023
follow_through: 0.071907
follow_through_per_metre: 0.00045043
strike_lift: 0.07474
strike_pitch_deg: 5.0671
