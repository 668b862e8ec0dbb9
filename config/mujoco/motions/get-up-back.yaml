version: 1
kind: keyframes
made_by:
  - eleven optimise --platform mujoco --workers 0 get-up-back --out runs/back1 --generations 23 --population 24 --episodes 2 --spread 0.8 --retests 20
platform: mujoco
frames:
  - seconds: 0.31666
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
  - seconds: 0.15007
    angles_deg:
      shoulder_pitch: 89.901
      shoulder_roll: -116.47
      elbow: -144.91
      hip_pitch: -108.73
      hip_roll: -6.3565
      hip_yaw: 60.01
      knee: -7.7009
      ankle_pitch: 40.054
  - seconds: 0.02
    angles_deg:
      shoulder_pitch: 80.894
      shoulder_roll: -109.15
      elbow: 20.0
      hip_pitch: -83.664
      hip_roll: 15.038
      hip_yaw: -77.296
      knee: 139.76
      ankle_pitch: 22.377
  - seconds: 0.16942
    angles_deg:
      shoulder_pitch: 44.224
      shoulder_roll: -114.86
      elbow: 6.9195
      hip_pitch: -89.969
      hip_roll: 0.43306
      hip_yaw: 4.6657
      knee: 138.21
      ankle_pitch: -65.934
  - seconds: 0.029825
    angles_deg:
      shoulder_pitch: 77.803
      shoulder_roll: -44.959
      elbow: 20.0
      hip_pitch: -52.115
      hip_roll: 58.227
      hip_yaw: 21.533
      knee: 119.05
      ankle_pitch: -17.414
