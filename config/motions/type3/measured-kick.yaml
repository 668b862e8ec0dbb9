version: 1
kind: keyframe_kick
made_by:
  - eleven optimise measured-kick --type 3 --out runs/m3b --workers 0 --only plant_behind,plant_behind_per_metre,plant_aside,direction_deg,seconds,slowing --generations 22 --population 10 --episodes 10 --spread 0.8
  - eleven optimise measured-kick --type 3 --out runs/m3c --workers 0 --only plant_behind,plant_behind_per_metre,plant_aside,direction_deg,seconds,slowing --generations 22 --population 10 --episodes 10 --spread 0.6
  - ball_ahead and plant_behind then moved by -0.008 m, against eleven bench motion
  - the first frame's seconds and plant_behind then searched one by one, on 60 whole approaches
shortest: 3.0
longest: 10.0
ball_ahead: 0.3456
ball_aside: -0.1114
direction_deg: -1.1042
plant_seconds: 0.22936
plant_lift: 0.02029
plant_behind: 0.1974
plant_behind_per_metre: -0.00011494
plant_aside: 0.036248
plant_toe_out_deg: 5.2879
plant_turn_share: 0.40249
hip_pitch_per_ahead: 1.6767
knee_per_ahead: 0.90095
hip_roll_per_aside: 2.8293
ahead_per_speed: -0.051012
aside_per_speed: 0.066278
interpolation: linear
frames:
  - seconds: 0.28178
    angles_deg:
      left_hip_yaw_pitch: -4.6
      left_hip_roll: -4.7
      left_hip_pitch: 7.4
      left_knee: -122.2
      left_ankle_pitch: -32.1
      left_ankle_roll: -4.2
      right_hip_yaw_pitch: -22.9
      right_hip_roll: 13.8
      right_hip_pitch: 22.2
      right_knee: -63.5
      right_ankle_pitch: 26.4
      right_ankle_roll: -19.4
  - seconds: 0.13169
    angles_deg:
      left_hip_yaw_pitch: -25.9
      left_hip_roll: -6.1
      left_hip_pitch: 28.5
      left_knee: -109.9
      left_ankle_pitch: -35.5
      left_ankle_roll: 1.4
      right_hip_yaw_pitch: -23.2
      right_hip_roll: 0.5
      right_hip_pitch: 3.1
      right_knee: -65.2
      right_ankle_pitch: 42.1
      right_ankle_roll: -17.8
    slowing: 0.89045
  - seconds: 0.067323
    angles_deg:
      left_hip_yaw_pitch: -39.8
      left_hip_roll: -6.5
      left_hip_pitch: 40.7
      left_knee: -97.9
      left_ankle_pitch: -22.3
      left_ankle_roll: 4.7
      right_hip_yaw_pitch: -9.5
      right_hip_roll: -12.7
      right_hip_pitch: -11.0
      right_knee: -67.1
      right_ankle_pitch: 53.0
      right_ankle_roll: -15.5
    slowing: 0.73094
  - seconds: 0.1207
    angles_deg:
      hip_yaw_pitch: -15.0
      hip_roll: 5.0
      hip_pitch: 40.0
      knee: -80.0
      ankle_pitch: 40.0
      ankle_roll: -5.0
