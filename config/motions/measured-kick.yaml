version: 1
kind: keyframe_kick
shortest: 3.0
longest: 10.0
ball_ahead: 0.3059
ball_aside: -0.056184
direction_deg: -2.9686
plant_seconds: 0.18774
plant_lift: 0.018
plant_behind: 0.20942
plant_behind_per_metre: 0.0
plant_aside: 0.028465
plant_toe_out_deg: 13.916
plant_turn_share: 0.8
interpolation: linear
frames:
  - seconds: 0.3165
    angles_deg:
      left_hip_yaw_pitch: -21.2
      left_hip_roll: -2.6
      left_hip_pitch: 22.2
      left_knee: -130.0
      left_ankle_pitch: -38.7
      left_ankle_roll: -8.7
      right_hip_yaw_pitch: -30.8
      right_hip_roll: -14.7
      right_hip_pitch: 15.1
      right_knee: -90.1
      right_ankle_pitch: 65.3
      right_ankle_roll: -3.3
  - seconds: 0.24
    angles_deg:
      left_hip_yaw_pitch: -63.2
      left_hip_roll: -23.6
      left_hip_pitch: 64.2
      left_knee: -92.1
      left_ankle_pitch: 3.3
      left_ankle_roll: 33.3
      right_hip_yaw_pitch: -9.5
      right_hip_roll: -44.1
      right_hip_pitch: -19.3
      right_knee: -78.6
      right_ankle_pitch: 45.9
      right_ankle_roll: -45.0
    per_metre_deg:
      left_hip_roll: 0.0
      left_knee: 0.0
      right_hip_roll: 0.0
      right_ankle_roll: 0.0
    slowing: 0.8
  - seconds: 0.1
    angles_deg:
      hip_yaw_pitch: -15.0
      hip_roll: 5.0
      hip_pitch: 40.0
      knee: -80.0
      ankle_pitch: 40.0
      ankle_roll: -5.0
