version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-front --type 1 --out runs/f1d --workers 0 --generations 40 --episodes 1 --population 40 --spread 1.2
  - eleven optimise get-up-front --type 1 --out runs/f1e --workers 0 --generations 30 --spread 0.5
  - eleven optimise get-up-front --type 4 --out runs/f4 --workers 0 --generations 30 --episodes 1 --spread 0.8 --from runs/f1e/get-up-front.yaml
  - eleven optimise get-up-front --type 0 --out runs/f0 --workers 0 --generations 20 --episodes 1 --spread 0.5 --from runs/f4/get-up-front.yaml
  - eleven optimise get-up-front --type 0 --out runs/f0c --workers 0 --generations 30 --episodes 3 --population 16 --spread 0.35 --from runs/f0/get-up-front.yaml
interpolation: spline
frames:
  - seconds: 0.26581
    angles_deg:
      shoulder_pitch: -72.704
      shoulder_yaw: 75.2
      hip_yaw_pitch: 17.166
      hip_roll: 57.373
      hip_pitch: 26.884
      knee: -89.902
      ankle_pitch: 23.076
      ankle_roll: -38.672
      elbow: -10.277
      arm_roll: -48.794
  - seconds: 0.1257
    angles_deg:
      shoulder_pitch: 21.306
      shoulder_yaw: -9.9873
      hip_yaw_pitch: -10.443
      hip_roll: 38.692
      hip_pitch: 101.03
      knee: -116.11
      ankle_pitch: 59.551
      ankle_roll: 45.0
  - seconds: 0.30762
    angles_deg:
      shoulder_pitch: -43.768
      shoulder_yaw: -3.3955
      hip_yaw_pitch: -55.573
      hip_roll: 57.705
      hip_pitch: 108.93
      knee: -136.79
      ankle_pitch: 89.949
      ankle_roll: -56.664
  - seconds: 0.10669
    angles_deg:
      shoulder_pitch: -14.366
      shoulder_yaw: 5.4153
      hip_yaw_pitch: -21.332
      hip_roll: 24.668
      hip_pitch: 106.89
      knee: -127.36
      ankle_pitch: -38.724
      ankle_roll: 16.375
  - seconds: 0.082524
    angles_deg:
      shoulder_pitch: -84.404
      shoulder_yaw: 6.8203
      hip_yaw_pitch: 5.0683
      hip_roll: -2.5129
      hip_pitch: 62.062
      knee: -135.98
      ankle_pitch: 65.164
      ankle_roll: 23.965
