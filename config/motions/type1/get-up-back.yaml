version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-back --type 1 --out runs/b1d --workers 0 --generations 60 --episodes 1 --population 40 --spread 1.4
  - eleven optimise get-up-back --type 1 --out runs/b1e --workers 0 --generations 50 --spread 0.6
  - eleven optimise get-up-back --type 3 --out runs/b3 --workers 0 --generations 30 --episodes 1 --spread 0.6 --from runs/b1e/get-up-back.yaml
  - eleven optimise get-up-back --type 1 --out runs/b1i --workers 0 --generations 22 --episodes 3 --population 12 --spread 0.3 --from runs/b3/get-up-back.yaml
  - eleven optimise get-up-back --type 1 --out runs/b1m --workers 0 --generations 120 --episodes 4 --population 16 --spread 0.35 --from runs/b1i/get-up-back.yaml
  - the fourth frame's shoulder_pitch then edited, to keep the arms clear of the thighs
interpolation: spline
frames:
  - seconds: 0.19639
    angles_deg:
      shoulder_pitch: 27.209
      shoulder_yaw: 1.8025
      hip_yaw_pitch: 9.6682
      hip_roll: 41.532
      hip_pitch: -32.519
      knee: -22.935
      ankle_pitch: -65.0
      ankle_roll: -48.362
      elbow: 4.1305
      arm_roll: -61.164
  - seconds: 0.18527
    angles_deg:
      shoulder_pitch: -70.101
      shoulder_yaw: 97.6
      hip_yaw_pitch: 6.9362
      hip_roll: -0.51337
      hip_pitch: 84.216
      knee: 6.4771
      ankle_pitch: -24.768
      ankle_roll: 34.353
  - seconds: 0.33147
    angles_deg:
      shoulder_pitch: -131.21
      shoulder_yaw: -1.9328
      hip_yaw_pitch: -97.977
      hip_roll: 16.128
      hip_pitch: 120.0
      knee: -68.352
      ankle_pitch: 1.0307
      ankle_roll: 27.67
  - seconds: 0.29927
    angles_deg:
      shoulder_pitch: -60.0
      shoulder_yaw: 2.6819
      hip_yaw_pitch: -89.444
      hip_roll: 36.213
      hip_pitch: 113.76
      knee: -150.0
      ankle_pitch: -19.034
      ankle_roll: 3.9957
  - seconds: 0.19526
    angles_deg:
      shoulder_pitch: 19.19
      shoulder_yaw: 79.149
      hip_yaw_pitch: -50.778
      hip_roll: 24.224
      hip_pitch: 65.515
      knee: -128.44
      ankle_pitch: 95.0
      ankle_roll: -21.013
  - seconds: 0.076896
    angles_deg:
      shoulder_pitch: -96.522
      shoulder_yaw: -9.2181
      hip_yaw_pitch: 20.839
      hip_roll: -45.0
      hip_pitch: 19.603
      knee: -85.351
      ankle_pitch: 44.953
      ankle_roll: -26.163
