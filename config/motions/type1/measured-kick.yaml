version: 1
kind: keyframe_kick
made_by:
  - eleven optimise measured-kick --type 1 --out runs/m1b --workers 0 --only plant_behind,plant_behind_per_metre,plant_aside,direction_deg,seconds,slowing --generations 22 --population 10 --episodes 10 --spread 0.8
  - ball_ahead and plant_behind then moved by -0.023 m, against eleven bench motion
  - the first frame's seconds, slowing and plant_behind then searched one by one, on 60 whole approaches
shortest: 3.0
longest: 10.0
ball_ahead: 0.3421
ball_aside: -0.060162
direction_deg: 0.64509
plant_seconds: 0.22361
plant_lift: 0.014834
plant_behind: 0.1813
plant_behind_per_metre: 0.0016967
plant_aside: 0.053999
plant_toe_out_deg: 6.1303
plant_turn_share: 1.4218
hip_pitch_per_ahead: 4.3132
knee_per_ahead: 0.77801
hip_roll_per_aside: 2.9626
ahead_per_speed: 0.21136
aside_per_speed: 0.11215
interpolation: linear
frames:
  - seconds: 0.27575
    angles_deg:
      left_hip_yaw_pitch: -7.3
      left_hip_roll: 1.1
      left_hip_pitch: 13.2
      left_knee: -125.3
      left_ankle_pitch: -23.6
      left_ankle_roll: -1.2
      right_hip_yaw_pitch: -24.1
      right_hip_roll: 12.7
      right_hip_pitch: 22.4
      right_knee: -60.1
      right_ankle_pitch: 23.9
      right_ankle_roll: -13.4
  - seconds: 0.13552
    angles_deg:
      left_hip_yaw_pitch: -24.1
      left_hip_roll: -2.0
      left_hip_pitch: 30.7
      left_knee: -113.0
      left_ankle_pitch: -40.2
      left_ankle_roll: 3.3
      right_hip_yaw_pitch: -19.1
      right_hip_roll: -1.9
      right_hip_pitch: 4.7
      right_knee: -59.7
      right_ankle_pitch: 34.2
      right_ankle_roll: -15.7
    slowing: 0.59582
  - seconds: 0.07254
    angles_deg:
      left_hip_yaw_pitch: -38.1
      left_hip_roll: -4.6
      left_hip_pitch: 42.8
      left_knee: -99.5
      left_ankle_pitch: -27.1
      left_ankle_roll: 7.2
      right_hip_yaw_pitch: -5.1
      right_hip_roll: -16.0
      right_hip_pitch: -9.3
      right_knee: -59.8
      right_ankle_pitch: 43.0
      right_ankle_roll: -17.1
    slowing: 0.98225
  - seconds: 0.12522
    angles_deg:
      hip_yaw_pitch: -15.0
      hip_roll: 5.0
      hip_pitch: 40.0
      knee: -80.0
      ankle_pitch: 40.0
      ankle_roll: -5.0
