version: 1
kind: keyframes
made_by:
  - eleven optimise dive --type 3 --out runs/dive --workers 0 --generations 110 --population 16 --spread 0.7 --retests 10
interpolation: spline
frames:
  - seconds: 0.24678
    angles_deg:
      left_hip_yaw_pitch: -8.0465
      left_hip_roll: 8.2672
      left_hip_pitch: 120.0
      left_knee: -150.0
      left_ankle_pitch: 50.648
      left_ankle_roll: -37.596
      right_hip_yaw_pitch: 21.0
      right_hip_roll: -65.0
      right_hip_pitch: 7.5332
      right_knee: -34.254
      right_ankle_pitch: 0.751
      right_ankle_roll: 65.0
      shoulder_pitch: 28.038
      shoulder_yaw: 29.13
      elbow: -10.107
  - seconds: 0.18399
    angles_deg:
      left_hip_yaw_pitch: 11.144
      left_hip_roll: -45.0
      left_hip_pitch: 57.871
      left_knee: -19.406
      left_ankle_pitch: -17.982
      left_ankle_roll: -8.772
      right_hip_yaw_pitch: -33.065
      right_hip_roll: -10.87
      right_hip_pitch: 46.47
      right_knee: -5.1031
      right_ankle_pitch: 14.315
      right_ankle_roll: -45.0
      shoulder_pitch: 90.022
  - seconds: 0.20292
    angles_deg:
      shoulder_pitch: 95.513
      hip_pitch: 12.089
      hip_roll: -14.129
  - seconds: 0.96568
