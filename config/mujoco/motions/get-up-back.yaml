version: 1
kind: keyframes
platform: mujoco
frames:
  - seconds: 0.28649
    angles_deg:
      neck_yaw: 0.0
      neck_pitch: 0.0
      shoulder_pitch: 0.0
      shoulder_roll: -80.0
      arm_twist: 0.0
      elbow: -100.0
      waist: 0.0
      hip_pitch: -10.0
      hip_roll: 0.0
      hip_yaw: 0.0
      knee: 15.0
      ankle_pitch: 0.0
      ankle_roll: 0.0
  - seconds: 0.17439
    angles_deg:
      shoulder_pitch: 89.901
      shoulder_roll: -80.892
      elbow: -101.99
      hip_pitch: -123.13
      hip_roll: -31.459
      hip_yaw: 37.055
      knee: -20.0
      ankle_pitch: 40.054
  - seconds: 0.049799
    angles_deg:
      shoulder_pitch: 80.234
      shoulder_roll: -118.7
      elbow: 13.536
      hip_pitch: -77.831
      hip_roll: 28.467
      hip_yaw: -77.296
      knee: 154.07
      ankle_pitch: 19.738
  - seconds: 0.20143
    angles_deg:
      shoulder_pitch: 60.663
      shoulder_roll: -119.69
      elbow: -13.467
      hip_pitch: -82.41
      hip_roll: 23.277
      hip_yaw: 26.659
      knee: 154.07
      ankle_pitch: -68.999
  - seconds: 0.02
    angles_deg:
      shoulder_pitch: 49.582
      shoulder_roll: -61.925
      elbow: 20.0
      hip_pitch: -56.644
      hip_roll: 1.897
      hip_yaw: 22.515
      knee: 154.07
      ankle_pitch: -27.364
