version: 1
kind: keyframe_kick
made_by:
  - eleven optimise measured-kick --type 1 --out runs/m1b --workers 0 --only plant_behind,plant_behind_per_metre,plant_aside,direction_deg,seconds,slowing --generations 22 --population 10 --episodes 10 --spread 0.8
  - ball_ahead and plant_behind then moved by -0.023 m, against eleven bench motion
  - the first frame's seconds, slowing and plant_behind then searched one by one, on 60 whole approaches
  - eleven optimise measured-approach --type 1 --out runs/a1 --workers 0 --only plant_behind,plant_behind_per_metre,plant_aside,plant_lift,direction_deg,seconds,slowing,left_knee,right_knee,left_ankle_pitch --generations 30 --population 12 --spread 0.25 --retests 280
  - the second frame then shortened by 0.003 s, against weak kicks near 4 m
  - the last frame then given for each leg alone, and followed by a short copy
  - eleven optimise measured-recovery --type 1 --from start1.yaml --out runs/r1 --workers 0 --generations 16 --population 12 --episodes 4 --spread 0.6 --retests 1
shortest: 3.0
longest: 10.0
ball_ahead: 0.3421
ball_aside: -0.060162
direction_deg: 0.42506
plant_seconds: 0.22361
plant_lift: 0.016927
plant_behind: 0.18632
plant_behind_per_metre: 0.0006675
plant_aside: 0.052648
plant_toe_out_deg: 6.1303
plant_turn_share: 1.4218
hip_pitch_per_ahead: 4.3132
knee_per_ahead: 0.77801
hip_roll_per_aside: 2.9626
ahead_per_speed: 0.21136
aside_per_speed: 0.11215
interpolation: linear
frames:
  - seconds: 0.3025
    angles_deg:
      left_hip_yaw_pitch: -7.3
      left_hip_roll: 1.1
      left_hip_pitch: 13.2
      left_knee: -129.08
      left_ankle_pitch: -19.07
      left_ankle_roll: -1.2
      right_hip_yaw_pitch: -24.1
      right_hip_roll: 12.7
      right_hip_pitch: 22.4
      right_knee: -60.116
      right_ankle_pitch: 23.9
      right_ankle_roll: -13.4
  - seconds: 0.14313
    angles_deg:
      left_hip_yaw_pitch: -24.1
      left_hip_roll: -2.0
      left_hip_pitch: 30.7
      left_knee: -111.28
      left_ankle_pitch: -35.09
      left_ankle_roll: 3.3
      right_hip_yaw_pitch: -19.1
      right_hip_roll: -1.9
      right_hip_pitch: 4.7
      right_knee: -57.938
      right_ankle_pitch: 34.2
      right_ankle_roll: -15.7
    slowing: 0.69731
  - seconds: 0.067564
    angles_deg:
      left_hip_yaw_pitch: -38.1
      left_hip_roll: -4.6
      left_hip_pitch: 42.8
      left_knee: -101.97
      left_ankle_pitch: -21.486
      left_ankle_roll: 7.2
      right_hip_yaw_pitch: -5.1
      right_hip_roll: -16.0
      right_hip_pitch: -9.3
      right_knee: -66.859
      right_ankle_pitch: 43.0
      right_ankle_roll: -17.1
    slowing: 0.92622
  - seconds: 0.073127
    angles_deg:
      left_hip_yaw_pitch: -16.165
      left_hip_roll: 14.819
      left_hip_pitch: 43.763
      left_knee: -89.11
      left_ankle_pitch: 35.013
      left_ankle_roll: 13.0
      right_hip_yaw_pitch: -12.469
      right_hip_roll: -4.4478
      right_hip_pitch: 27.486
      right_knee: -59.284
      right_ankle_pitch: 50.175
      right_ankle_roll: 5.0772
  - seconds: 0.084784
    angles_deg:
      hip_yaw_pitch: -13.887
      hip_roll: 12.199
      hip_pitch: 37.687
      knee: -83.577
      ankle_pitch: 42.13
      ankle_roll: -13.76
