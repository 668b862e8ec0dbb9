version: 1
kind: keyframes
platform: mujoco
frames:
  - seconds: 0.25
    angles_deg:
      shoulder_pitch: 0
      shoulder_roll: -60
      elbow: 0
      hip_pitch: -80
      hip_roll: 40
      hip_yaw: 45
      knee: 110
      ankle_pitch: -45
      ankle_roll: -10
  - seconds: 1.0
    angles_deg:
      knee: 110
