version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-back --type 1 --out runs/b1d --workers 0 --generations 60 --episodes 1 --population 40 --spread 1.4
  - eleven optimise get-up-back --type 1 --out runs/b1e --workers 0 --generations 50 --spread 0.6
  - eleven optimise get-up-back --type 4 --out runs/b4 --workers 0 --generations 40 --episodes 1 --spread 0.8 --from runs/b1e/get-up-back.yaml
  - eleven optimise get-up-back --type 0 --out runs/b0b --workers 0 --generations 45 --episodes 2 --population 16 --spread 0.5 --from runs/b4/get-up-back.yaml
interpolation: spline
frames:
  - seconds: 0.12786
    angles_deg:
      shoulder_pitch: 5.347
      shoulder_yaw: 2.5947
      hip_yaw_pitch: -0.49887
      hip_roll: 42.169
      hip_pitch: -36.126
      knee: 1.3445
      ankle_pitch: -10.73
      ankle_roll: -24.663
      elbow: -25.477
      arm_roll: -36.331
  - seconds: 0.19375
    angles_deg:
      shoulder_pitch: -68.574
      shoulder_yaw: 46.312
      hip_yaw_pitch: 21.0
      hip_roll: 2.1328
      hip_pitch: 120.0
      knee: 11.525
      ankle_pitch: -16.43
      ankle_roll: 1.5515
  - seconds: 0.44803
    angles_deg:
      shoulder_pitch: -132.19
      shoulder_yaw: 3.6926
      hip_yaw_pitch: -97.275
      hip_roll: -12.788
      hip_pitch: 80.689
      knee: -43.877
      ankle_pitch: 51.108
      ankle_roll: -37.767
  - seconds: 0.29744
    angles_deg:
      shoulder_pitch: -57.314
      shoulder_yaw: -21.0
      hip_yaw_pitch: -109.65
      hip_roll: 16.805
      hip_pitch: 120.0
      knee: -150.0
      ankle_pitch: 53.583
      ankle_roll: 5.3543
  - seconds: 0.15479
    angles_deg:
      shoulder_pitch: -40.074
      shoulder_yaw: 97.489
      hip_yaw_pitch: -65.447
      hip_roll: 27.179
      hip_pitch: -1.7365
      knee: -127.25
      ankle_pitch: 92.783
      ankle_roll: -28.542
  - seconds: 0.12091
    angles_deg:
      shoulder_pitch: -109.05
      shoulder_yaw: 1.056
      hip_yaw_pitch: 10.014
      hip_roll: -35.597
      hip_pitch: -18.82
      knee: -19.4
      ankle_pitch: 42.859
      ankle_roll: 22.508
