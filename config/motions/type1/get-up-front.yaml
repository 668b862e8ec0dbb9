version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-front --type 1 --out runs/f1d --workers 0 --generations 40 --episodes 1 --population 40 --spread 1.2
  - eleven optimise get-up-front --type 1 --out runs/f1e --workers 0 --generations 30 --spread 0.5
  - eleven optimise get-up-front --type 1 --out runs/f1f --workers 0 --generations 40 --episodes 3 --population 20 --spread 0.5
interpolation: spline
frames:
  - seconds: 0.29293
    angles_deg:
      shoulder_pitch: -36.688
      shoulder_yaw: 84.571
      hip_yaw_pitch: -34.226
      hip_roll: 15.004
      hip_pitch: 49.756
      knee: -66.504
      ankle_pitch: 54.507
      ankle_roll: -15.511
      elbow: -0.97685
      arm_roll: -21.349
  - seconds: 0.15354
    angles_deg:
      shoulder_pitch: 24.497
      shoulder_yaw: -12.441
      hip_yaw_pitch: -20.004
      hip_roll: 30.223
      hip_pitch: 115.89
      knee: -132.38
      ankle_pitch: 95.0
      ankle_roll: 31.562
  - seconds: 0.29069
    angles_deg:
      shoulder_pitch: -40.812
      shoulder_yaw: -21.0
      hip_yaw_pitch: -54.294
      hip_roll: 28.954
      hip_pitch: 99.315
      knee: -150.0
      ankle_pitch: 73.081
      ankle_roll: -65.0
  - seconds: 0.099772
    angles_deg:
      shoulder_pitch: 19.542
      shoulder_yaw: -10.877
      hip_yaw_pitch: 11.249
      hip_roll: 65.0
      hip_pitch: 83.987
      knee: -105.71
      ankle_pitch: -47.29
      ankle_roll: 31.009
  - seconds: 0.10517
    angles_deg:
      shoulder_pitch: -94.233
      shoulder_yaw: 6.1481
      hip_yaw_pitch: 21.0
      hip_roll: 0.95643
      hip_pitch: 29.289
      knee: -101.27
      ankle_pitch: 31.952
      ankle_roll: 39.247
