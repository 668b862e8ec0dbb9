version: 1
kind: keyframes
platform: mujoco
frames:
  - seconds: 0.1
    angles_deg:
      shoulder_pitch: 0
      shoulder_roll: 0
      elbow: 0
      left_hip_pitch: -50
      left_knee: 100
      right_hip_pitch: -10
      right_knee: 10
      ankle_pitch: -20
  - seconds: 0.2
    angles_deg:
      shoulder_roll: 85
      left_hip_pitch: -60
      left_knee: 120
      right_hip_pitch: 0
      right_knee: 0
      left_hip_roll: 0
      right_hip_roll: -20
  - seconds: 0.25
    angles_deg:
      hip_pitch: 0
      knee: 0
      hip_roll: 0
      ankle_pitch: 0
  - seconds: 0.9
    angles_deg:
      knee: 0
