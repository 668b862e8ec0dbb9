version: 1
kind: keyframe_kick
shortest: 3.0
longest: 10.0
ball_ahead: 0.2
ball_aside: 0.0
direction_deg: 0.0
plant_seconds: 0.18
plant_behind: 0.12
plant_behind_per_metre: 0.0
plant_aside: 0.11
plant_toe_out_deg: 10.0
plant_ahead_share: 1.0
plant_aside_share: 1.0
plant_turn_share: 1.0
interpolation: linear
frames:
  - seconds: 0.12
    angles_deg:
      left_hip_yaw_pitch: 0.0
      left_hip_roll: 3.0
      left_hip_pitch: -10.0
      left_knee: -85.0
      left_ankle_pitch: 20.0
      left_ankle_roll: 0.0
      right_hip_yaw_pitch: -5.0
      right_hip_roll: 3.0
      right_hip_pitch: 35.0
      right_knee: -50.0
      right_ankle_pitch: 25.0
      right_ankle_roll: -5.0
      left_shoulder_pitch: -90.0
      right_shoulder_pitch: -90.0
      left_toe: 5.0
    per_metre_deg:
      left_hip_yaw_pitch: 0.0
      left_hip_roll: 0.0
      left_hip_pitch: 0.0
      left_knee: 0.0
      left_ankle_pitch: 0.0
      right_hip_yaw_pitch: 0.0
      right_hip_pitch: 0.0
  - seconds: 0.14
    angles_deg:
      left_hip_yaw_pitch: -20.0
      left_hip_roll: 3.0
      left_hip_pitch: 65.0
      left_knee: -20.0
      left_ankle_pitch: 0.0
      left_ankle_roll: 0.0
      right_hip_yaw_pitch: -5.0
      right_hip_roll: 3.0
      right_hip_pitch: 10.0
      right_knee: -35.0
      right_ankle_pitch: 25.0
      right_ankle_roll: -5.0
      left_shoulder_pitch: -90.0
      right_shoulder_pitch: -90.0
      left_toe: 5.0
    per_metre_deg:
      left_hip_yaw_pitch: 0.0
      left_hip_roll: 0.0
      left_hip_pitch: 0.0
      left_knee: 0.0
      left_ankle_pitch: 0.0
      right_hip_yaw_pitch: 0.0
      right_hip_pitch: 0.0
  - seconds: 0.2
    angles_deg:
      left_hip_yaw_pitch: -5.0
      left_hip_roll: 0.0
      left_hip_pitch: 35.0
      left_knee: -60.0
      left_ankle_pitch: 30.0
      left_ankle_roll: 0.0
      right_hip_yaw_pitch: -5.0
      right_hip_roll: 0.0
      right_hip_pitch: 35.0
      right_knee: -60.0
      right_ankle_pitch: 30.0
      right_ankle_roll: 0.0
