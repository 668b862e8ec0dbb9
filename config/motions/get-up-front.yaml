version: 1
kind: keyframes
interpolation: spline
frames:
  - seconds: 0.2
    angles_deg:
      shoulder_pitch: -20.0
      hip_yaw_pitch: 0.0
      hip_roll: 0.0
      hip_pitch: 60.0
      knee: -110.0
      ankle_pitch: 70.0
      ankle_roll: 0.0
      shoulder_yaw: 10.0
      elbow: -5.0
      arm_roll: 0.0
      neck_pitch: 0.0
  - seconds: 0.3
    angles_deg:
      shoulder_pitch: 0.0
      hip_yaw_pitch: -60.0
      hip_roll: 0.0
      hip_pitch: 100.0
      knee: -130.0
      ankle_pitch: 75.0
      ankle_roll: 0.0
  - seconds: 0.3
    angles_deg:
      shoulder_pitch: -30.0
      hip_yaw_pitch: -70.0
      hip_roll: 0.0
      hip_pitch: 90.0
      knee: -120.0
      ankle_pitch: 60.0
      ankle_roll: 0.0
  - seconds: 0.3
    angles_deg:
      shoulder_pitch: -90.0
      hip_yaw_pitch: -20.0
      hip_roll: 0.0
      hip_pitch: 55.0
      knee: -115.0
      ankle_pitch: 65.0
      ankle_roll: 0.0
