version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-back --type 1 --out runs/b1d --workers 0 --generations 60 --episodes 1 --population 40 --spread 1.4
  - eleven optimise get-up-back --type 1 --out runs/b1e --workers 0 --generations 50 --spread 0.6
  - eleven optimise get-up-back --type 4 --out runs/b4 --workers 0 --generations 40 --episodes 1 --spread 0.8 --from runs/b1e/get-up-back.yaml
  - eleven optimise get-up-back --type 4 --out runs/b4c --workers 0 --generations 15 --episodes 2 --population 10 --spread 0.2 --from runs/b4/get-up-back.yaml
interpolation: spline
frames:
  - seconds: 0.16045
    angles_deg:
      shoulder_pitch: 6.344
      shoulder_yaw: -16.259
      hip_yaw_pitch: 21.0
      hip_roll: 34.842
      hip_pitch: -30.187
      knee: 0.055958
      ankle_pitch: -23.445
      ankle_roll: -47.129
      elbow: -3.8466
      arm_roll: -38.594
  - seconds: 0.18578
    angles_deg:
      shoulder_pitch: -75.758
      shoulder_yaw: 69.349
      hip_yaw_pitch: 19.73
      hip_roll: -0.2242
      hip_pitch: 118.23
      knee: 21.0
      ankle_pitch: 29.173
      ankle_roll: 10.218
  - seconds: 0.42021
    angles_deg:
      shoulder_pitch: -140.0
      shoulder_yaw: -11.961
      hip_yaw_pitch: -106.59
      hip_roll: 2.9208
      hip_pitch: 87.131
      knee: -48.033
      ankle_pitch: 36.514
      ankle_roll: -27.041
  - seconds: 0.31649
    angles_deg:
      shoulder_pitch: -71.164
      shoulder_yaw: 8.2079
      hip_yaw_pitch: -109.85
      hip_roll: -8.8079
      hip_pitch: 120.0
      knee: -150.0
      ankle_pitch: 18.395
      ankle_roll: 14.126
  - seconds: 0.15006
    angles_deg:
      shoulder_pitch: -47.212
      shoulder_yaw: 111.61
      hip_yaw_pitch: -64.43
      hip_roll: 59.469
      hip_pitch: 16.443
      knee: -147.99
      ankle_pitch: 88.414
      ankle_roll: -20.792
  - seconds: 0.13585
    angles_deg:
      shoulder_pitch: -111.94
      shoulder_yaw: -1.0006
      hip_yaw_pitch: 0.17041
      hip_roll: -25.794
      hip_pitch: 6.9237
      knee: -72.362
      ankle_pitch: 61.382
      ankle_roll: -9.6138
