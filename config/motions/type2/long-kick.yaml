version: 1
kind: keyframe_kick
made_by:
  - eleven optimise kick-power --type 1 --out runs/p1b --workers 0 --generations 110 --population 40 --spread 0.7
  - eleven optimise kick --type 1 --out runs/k1c --workers 0 --generations 121 --episodes 2 --population 32 --spread 0.35 --from runs/p1b/long-kick.yaml
  - eleven optimise kick-power --type 1 --out runs/p1c --workers 0 --generations 120 --population 24 --spread 0.6
  - eleven optimise kick-power --type 3 --out runs/p3 --workers 0 --generations 150 --population 24 --spread 0.7 --from runs/p1c/long-kick.yaml
  - eleven optimise kick-power --type 3 --out runs/q3 --workers 0 --generations 80 --population 24 --spread 0.4 --from runs/p3/long-kick.yaml
  - eleven optimise kick-power --type 1 --out runs/r1 --workers 0 --generations 90 --population 24 --episodes 1 --spread 0.35 --from runs/q3/long-kick.yaml
  - eleven optimise kick-spot --type 1 --out runs/u1 --workers 0 --generations 22 --population 12 --spread 0.7
  - eleven optimise kick-spot --type 1 --out runs/v1 --workers 0 --generations 24 --population 10 --spread 0.8
  - eleven optimise kick-power --type 0 --out runs/r0b --workers 0 --generations 90 --population 20 --episodes 1 --spread 0.4 --from runs/v1/long-kick.yaml
  - eleven optimise kick --type 0 --out runs/y0 --workers 0 --only plant_behind,plant_aside,direction_deg --generations 14 --population 8 --episodes 10 --spread 1.2
  - eleven optimise kick --type 2 --out runs/y2 --workers 0 --only plant_behind,ball_ahead,plant_aside,direction_deg,left_ankle_pitch --generations 16 --population 8 --episodes 6 --spread 1.0
shortest: 10.1
longest: 10.1
ball_ahead: 0.36393
ball_aside: -0.08065
direction_deg: 6.7175
plant_seconds: 0.22246
plant_lift: 0.010093
plant_behind: 0.1771
plant_behind_per_metre: 0.0053143
plant_aside: 0.037416
plant_toe_out_deg: 2.2852
plant_turn_share: 0.77028
hip_pitch_per_ahead: 3.39
knee_per_ahead: -0.2198
hip_roll_per_aside: 4.1169
ahead_per_speed: -0.067697
aside_per_speed: -0.019524
interpolation: linear
frames:
  - seconds: 0.25405
    angles_deg:
      left_hip_yaw_pitch: -8.2634
      left_hip_roll: 10.977
      left_hip_pitch: 9.5626
      left_knee: -133.23
      left_ankle_pitch: -65.0
      left_ankle_roll: 2.6334
      right_hip_yaw_pitch: -35.052
      right_hip_roll: 10.708
      right_hip_pitch: 23.696
      right_knee: -52.896
      right_ankle_pitch: 19.933
      right_ankle_roll: -11.68
      left_toe: 25.476
  - seconds: 0.16978
    angles_deg:
      left_hip_yaw_pitch: -79.029
      left_hip_roll: -23.988
      left_hip_pitch: 101.48
      left_knee: -68.374
      left_ankle_pitch: 18.06
      left_ankle_roll: 12.193
      right_hip_yaw_pitch: 18.045
      right_hip_roll: -60.381
      right_hip_pitch: -34.198
      right_knee: -60.052
      right_ankle_pitch: 70.424
      right_ankle_roll: -12.309
      left_toe: -14.093
  - seconds: 0.062224
    angles_deg:
      left_hip_yaw_pitch: -29.108
      left_hip_roll: 23.29
      left_hip_pitch: 20.529
      left_knee: -87.265
      left_ankle_pitch: 63.857
      left_ankle_roll: -0.3225
      right_hip_yaw_pitch: -21.152
      right_hip_roll: -35.132
      right_hip_pitch: 76.751
      right_knee: -57.275
      right_ankle_pitch: -14.135
      right_ankle_roll: 33.522
  - seconds: 0.08458
    angles_deg:
      hip_yaw_pitch: 21.0
      hip_roll: 26.499
      hip_pitch: 19.794
      knee: -94.482
      ankle_pitch: 52.456
      ankle_roll: -7.9842
