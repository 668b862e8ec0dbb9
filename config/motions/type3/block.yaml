version: 1
kind: keyframes
made_by:
  - eleven optimise block --type 3 --out runs/block --workers 0 --generations 60 --population 14 --spread 0.7 --retests 10
interpolation: spline
frames:
  - seconds: 0.27179
    angles_deg:
      hip_yaw_pitch: -85.937
      hip_roll: 65.0
      hip_pitch: 46.667
      knee: -150.0
      ankle_pitch: 32.389
      ankle_roll: -65.0
      shoulder_pitch: -108.1
      shoulder_yaw: 115.0
  - seconds: 0.15838
    angles_deg:
      hip_yaw_pitch: -110.0
      hip_roll: 58.488
      hip_pitch: 84.665
      knee: -57.444
      ankle_pitch: -5.3701
      ankle_roll: 2.8232
  - seconds: 0.82834
