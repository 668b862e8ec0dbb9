version: 1
kind: keyframes
platform: mujoco
frames:
  - seconds: 0.06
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
  - seconds: 0.2
    angles_deg:
      left_shoulder_pitch: -60
      right_shoulder_pitch: 60
      right_elbow: 20
      waist: 0
      left_hip_pitch: -40
      right_hip_pitch: 45
      left_knee: 15
      right_knee: 40
  - seconds: 0.2
    angles_deg:
      shoulder_pitch: 0
      elbow: -100
      waist: 0
      hip_pitch: -10
      knee: 15
