version: 1
kind: keyframes
interpolation: spline
frames:
  - seconds: 0.1
    angles_deg:
      shoulder_pitch: -90.0
      shoulder_yaw: 5.0
      elbow: -5.0
      hip_yaw_pitch: 0.0
      hip_roll: 0.0
      hip_pitch: 0.0
      knee: -5.0
      ankle_pitch: 0.0
  - seconds: 0.25
    angles_deg:
      left_shoulder_pitch: 90.0
      right_shoulder_pitch: -30.0
      left_hip_pitch: -20.0
      right_hip_pitch: 70.0
      hip_yaw_pitch: -10.0
      left_knee: -5.0
      right_knee: -5.0
  - seconds: 0.2
    angles_deg:
      shoulder_pitch: 0.0
      hip_pitch: 10.0
      hip_yaw_pitch: 0.0
