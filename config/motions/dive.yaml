version: 1
kind: keyframes
interpolation: spline
frames:
  - seconds: 0.2
    angles_deg:
      left_hip_yaw_pitch: 0.0
      left_hip_roll: 20.0
      left_hip_pitch: 70.0
      left_knee: -120.0
      left_ankle_pitch: 55.0
      left_ankle_roll: 0.0
      right_hip_yaw_pitch: 0.0
      right_hip_roll: -10.0
      right_hip_pitch: 0.0
      right_knee: -5.0
      right_ankle_pitch: 0.0
      right_ankle_roll: 30.0
      shoulder_pitch: 0.0
      shoulder_yaw: 5.0
      elbow: -5.0
  - seconds: 0.25
    angles_deg:
      left_hip_yaw_pitch: 0.0
      left_hip_roll: 0.0
      left_hip_pitch: 0.0
      left_knee: -5.0
      left_ankle_pitch: 0.0
      left_ankle_roll: 0.0
      right_hip_yaw_pitch: 0.0
      right_hip_roll: 0.0
      right_hip_pitch: 0.0
      right_knee: -5.0
      right_ankle_pitch: 0.0
      right_ankle_roll: 0.0
      shoulder_pitch: 90.0
  - seconds: 0.2
    angles_deg:
      shoulder_pitch: 90.0
      hip_pitch: 0.0
      hip_roll: 0.0
  - seconds: 1.0
