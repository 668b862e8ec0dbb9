version: 1
kind: keyframes
interpolation: linear
frames:
  - seconds: 0.2
    angles_deg:
      left_hip_pitch: 10.0
      left_knee: -90.0
  - seconds: 0.12
    angles_deg:
      left_hip_pitch: 70.0
      left_knee: -5.0
