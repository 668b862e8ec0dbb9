version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-back --type 1 --out runs/b1d --workers 0 --generations 60 --episodes 1 --population 40 --spread 1.4
  - eleven optimise get-up-back --type 1 --out runs/b1e --workers 0 --generations 50 --spread 0.6
  - eleven optimise get-up-back --type 3 --out runs/b3 --workers 0 --generations 30 --episodes 1 --spread 0.6 --from runs/b1e/get-up-back.yaml
interpolation: spline
frames:
  - seconds: 0.17938
    angles_deg:
      shoulder_pitch: 17.493
      shoulder_yaw: -18.413
      hip_yaw_pitch: 21.0
      hip_roll: 19.163
      hip_pitch: -45.0
      knee: -18.945
      ankle_pitch: -50.231
      ankle_roll: -50.905
      elbow: 2.4538
      arm_roll: -70.557
  - seconds: 0.2021
    angles_deg:
      shoulder_pitch: -84.305
      shoulder_yaw: 87.504
      hip_yaw_pitch: 21.0
      hip_roll: -0.12619
      hip_pitch: 118.33
      knee: 6.8484
      ankle_pitch: 3.3506
      ankle_roll: 14.09
  - seconds: 0.38356
    angles_deg:
      shoulder_pitch: -140.0
      shoulder_yaw: -7.3483
      hip_yaw_pitch: -108.81
      hip_roll: -1.8677
      hip_pitch: 114.14
      knee: -71.937
      ankle_pitch: 10.833
      ankle_roll: 1.1434
  - seconds: 0.24179
    angles_deg:
      shoulder_pitch: -16.821
      shoulder_yaw: 25.624
      hip_yaw_pitch: -110.0
      hip_roll: 32.912
      hip_pitch: 120.0
      knee: -150.0
      ankle_pitch: 25.906
      ankle_roll: 13.966
  - seconds: 0.23261
    angles_deg:
      shoulder_pitch: -27.615
      shoulder_yaw: 91.465
      hip_yaw_pitch: -65.981
      hip_roll: 64.987
      hip_pitch: 21.672
      knee: -144.37
      ankle_pitch: 95.0
      ankle_roll: -25.34
  - seconds: 0.097458
    angles_deg:
      shoulder_pitch: -110.01
      shoulder_yaw: -8.889
      hip_yaw_pitch: 21.0
      hip_roll: -45.0
      hip_pitch: 14.477
      knee: -61.354
      ankle_pitch: 47.264
      ankle_roll: -13.328
