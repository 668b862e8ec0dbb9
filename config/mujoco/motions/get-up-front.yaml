version: 1
kind: keyframes
platform: mujoco
frames:
  - seconds: 0.2
    angles_deg:
      neck_yaw: 0
      neck_pitch: 0
      shoulder_pitch: 0
      shoulder_roll: -80
      arm_twist: 0
      elbow: -100
      waist: 0
      hip_pitch: -10
      hip_roll: 0
      hip_yaw: 0
      knee: 15
      ankle_pitch: 0
      ankle_roll: 0
  - seconds: 0.25
    angles_deg:
      shoulder_pitch: -30
      shoulder_roll: -80
      elbow: -130
      hip_pitch: -40
      hip_roll: 10
      hip_yaw: 0
      knee: 70
      ankle_pitch: -50
  - seconds: 0.3
    angles_deg:
      shoulder_pitch: -80
      shoulder_roll: -80
      elbow: -10
      hip_pitch: -103
      hip_roll: 20
      hip_yaw: 10
      knee: 134
      ankle_pitch: -50
  - seconds: 0.25
    angles_deg:
      shoulder_pitch: -70
      shoulder_roll: -85
      elbow: -40
      hip_pitch: -103
      hip_roll: 20
      hip_yaw: 10
      knee: 110
      ankle_pitch: -50
  - seconds: 0.2
    angles_deg:
      shoulder_pitch: -40
      shoulder_roll: -85
      elbow: 0
      hip_pitch: -103
      hip_roll: 15
      hip_yaw: 10
      knee: 105
      ankle_pitch: -50
  - seconds: 0.2
    angles_deg:
      shoulder_pitch: 20
      shoulder_roll: -80
      elbow: -60
      hip_pitch: -90
      hip_roll: 5
      hip_yaw: 0
      knee: 120
      ankle_pitch: -50
