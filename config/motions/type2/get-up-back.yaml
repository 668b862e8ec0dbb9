version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-back --type 1 --out runs/b1d --workers 0 --generations 60 --episodes 1 --population 40 --spread 1.4
  - eleven optimise get-up-back --type 1 --out runs/b1e --workers 0 --generations 50 --spread 0.6
  - eleven optimise get-up-back --type 4 --out runs/b4 --workers 0 --generations 40 --episodes 1 --spread 0.8 --from runs/b1e/get-up-back.yaml
  - eleven optimise get-up-back --type 0 --out runs/b0 --workers 0 --generations 20 --episodes 1 --spread 0.5 --from runs/b4/get-up-back.yaml
  - eleven optimise get-up-back --type 2 --out runs/b2 --workers 0 --generations 25 --episodes 2 --population 16 --spread 0.4
interpolation: spline
frames:
  - seconds: 0.14049
    angles_deg:
      shoulder_pitch: -10.53
      shoulder_yaw: -21.0
      hip_yaw_pitch: 11.57
      hip_roll: 39.019
      hip_pitch: -37.931
      knee: -9.5197
      ankle_pitch: -16.728
      ankle_roll: -38.539
      elbow: 21.0
      arm_roll: -34.536
  - seconds: 0.1759
    angles_deg:
      shoulder_pitch: -80.183
      shoulder_yaw: 58.645
      hip_yaw_pitch: 21.0
      hip_roll: 1.2774
      hip_pitch: 120.0
      knee: -0.73194
      ankle_pitch: 7.6003
      ankle_roll: 25.867
  - seconds: 0.43726
    angles_deg:
      shoulder_pitch: -140.0
      shoulder_yaw: -21.0
      hip_yaw_pitch: -110.0
      hip_roll: -9.0031
      hip_pitch: 90.592
      knee: -48.404
      ankle_pitch: 16.552
      ankle_roll: -21.303
  - seconds: 0.31041
    angles_deg:
      shoulder_pitch: -58.984
      shoulder_yaw: 14.034
      hip_yaw_pitch: -104.73
      hip_roll: -12.468
      hip_pitch: 116.31
      knee: -150.0
      ankle_pitch: 62.038
      ankle_roll: 26.934
  - seconds: 0.118
    angles_deg:
      shoulder_pitch: -54.064
      shoulder_yaw: 115.0
      hip_yaw_pitch: -66.467
      hip_roll: 35.771
      hip_pitch: 12.267
      knee: -146.53
      ankle_pitch: 95.0
      ankle_roll: -16.796
  - seconds: 0.13348
    angles_deg:
      shoulder_pitch: -94.207
      shoulder_yaw: 7.483
      hip_yaw_pitch: 13.917
      hip_roll: -45.0
      hip_pitch: 1.7534
      knee: -46.782
      ankle_pitch: 77.751
      ankle_roll: -5.2822
