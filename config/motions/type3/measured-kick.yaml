version: 1
kind: keyframe_kick
made_by:
  - eleven optimise measured-kick --type 3 --out runs/m3b --workers 0 --only plant_behind,plant_behind_per_metre,plant_aside,direction_deg,seconds,slowing --generations 22 --population 10 --episodes 10 --spread 0.8
  - eleven optimise measured-kick --type 3 --out runs/m3c --workers 0 --only plant_behind,plant_behind_per_metre,plant_aside,direction_deg,seconds,slowing --generations 22 --population 10 --episodes 10 --spread 0.6
  - ball_ahead and plant_behind then moved by -0.008 m, against eleven bench motion
  - the first frame's seconds and plant_behind then searched one by one, on 60 whole approaches
  - eleven optimise measured-approach --type 3 --out runs/a3 --workers 0 --only plant_behind,plant_behind_per_metre,plant_aside,plant_lift,direction_deg,seconds,slowing,left_knee,right_knee,left_ankle_pitch --generations 30 --population 12 --spread 0.25 --retests 280
shortest: 3.0
longest: 10.0
ball_ahead: 0.3456
ball_aside: -0.1114
direction_deg: -2.8853
plant_seconds: 0.22936
plant_lift: 0.018619
plant_behind: 0.18051
plant_behind_per_metre: -0.0011774
plant_aside: 0.037321
plant_toe_out_deg: 5.2879
plant_turn_share: 0.40249
hip_pitch_per_ahead: 1.6767
knee_per_ahead: 0.90095
hip_roll_per_aside: 2.8293
ahead_per_speed: -0.051012
aside_per_speed: 0.066278
interpolation: linear
frames:
  - seconds: 0.32608
    angles_deg:
      left_hip_yaw_pitch: -4.6
      left_hip_roll: -4.7
      left_hip_pitch: 7.4
      left_knee: -116.85
      left_ankle_pitch: -39.428
      left_ankle_roll: -4.2
      right_hip_yaw_pitch: -22.9
      right_hip_roll: 13.8
      right_hip_pitch: 22.2
      right_knee: -58.508
      right_ankle_pitch: 26.4
      right_ankle_roll: -19.4
  - seconds: 0.1113
    angles_deg:
      left_hip_yaw_pitch: -25.9
      left_hip_roll: -6.1
      left_hip_pitch: 28.5
      left_knee: -104.99
      left_ankle_pitch: -40.403
      left_ankle_roll: 1.4
      right_hip_yaw_pitch: -23.2
      right_hip_roll: 0.5
      right_hip_pitch: 3.1
      right_knee: -59.37
      right_ankle_pitch: 42.1
      right_ankle_roll: -17.8
    slowing: 1.0145
  - seconds: 0.072746
    angles_deg:
      left_hip_yaw_pitch: -39.8
      left_hip_roll: -6.5
      left_hip_pitch: 40.7
      left_knee: -100.51
      left_ankle_pitch: -16.411
      left_ankle_roll: 4.7
      right_hip_yaw_pitch: -9.5
      right_hip_roll: -12.7
      right_hip_pitch: -11.0
      right_knee: -60.831
      right_ankle_pitch: 53.0
      right_ankle_roll: -15.5
    slowing: 0.82388
  - seconds: 0.12236
    angles_deg:
      hip_yaw_pitch: -15.0
      hip_roll: 5.0
      hip_pitch: 40.0
      knee: -80.0
      ankle_pitch: 40.0
      ankle_roll: -5.0
