version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-back --type 1 --out runs/b1d --workers 0 --generations 60 --episodes 1 --population 40 --spread 1.4
  - eleven optimise get-up-back --type 1 --out runs/b1e --workers 0 --generations 50 --spread 0.6
  - eleven optimise get-up-back --type 1 --out runs/b1f --workers 0 --generations 25 --episodes 3 --population 20 --spread 0.3
  - eleven optimise get-up-back --type 1 --out runs/b1g --workers 0 --generations 25 --episodes 4 --population 12 --spread 0.25
interpolation: spline
frames:
  - seconds: 0.14998
    angles_deg:
      shoulder_pitch: 38.95
      shoulder_yaw: -15.524
      hip_yaw_pitch: 16.584
      hip_roll: 20.067
      hip_pitch: -41.224
      knee: -8.0444
      ankle_pitch: -59.401
      ankle_roll: -54.829
      elbow: -0.2577
      arm_roll: -55.247
  - seconds: 0.21021
    angles_deg:
      shoulder_pitch: -74.793
      shoulder_yaw: 73.119
      hip_yaw_pitch: 4.486
      hip_roll: -3.0904
      hip_pitch: 97.024
      knee: 11.376
      ankle_pitch: 9.3905
      ankle_roll: -11.814
  - seconds: 0.4377
    angles_deg:
      shoulder_pitch: -140.0
      shoulder_yaw: -5.497
      hip_yaw_pitch: -110.0
      hip_roll: -2.6737
      hip_pitch: 120.0
      knee: -66.625
      ankle_pitch: 36.112
      ankle_roll: -19.485
  - seconds: 0.26396
    angles_deg:
      shoulder_pitch: -34.704
      shoulder_yaw: 5.192
      hip_yaw_pitch: -110.0
      hip_roll: 11.081
      hip_pitch: 120.0
      knee: -128.05
      ankle_pitch: 43.073
      ankle_roll: -7.8829
  - seconds: 0.25389
    angles_deg:
      shoulder_pitch: -28.146
      shoulder_yaw: 113.01
      hip_yaw_pitch: -55.219
      hip_roll: 52.703
      hip_pitch: 33.141
      knee: -146.48
      ankle_pitch: 95.0
      ankle_roll: -25.89
  - seconds: 0.10569
    angles_deg:
      shoulder_pitch: -100.98
      shoulder_yaw: 21.73
      hip_yaw_pitch: 11.845
      hip_roll: -28.114
      hip_pitch: 27.007
      knee: -45.553
      ankle_pitch: 57.119
      ankle_roll: 19.892
