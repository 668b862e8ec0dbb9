version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-back --type 1 --out runs/b1d --workers 0 --generations 60 --episodes 1 --population 40 --spread 1.4
  - eleven optimise get-up-back --type 1 --out runs/b1e --workers 0 --generations 50 --spread 0.6
  - eleven optimise get-up-back --type 1 --out runs/b1f --workers 0 --generations 25 --episodes 3 --population 20 --spread 0.3
interpolation: spline
frames:
  - seconds: 0.17395
    angles_deg:
      shoulder_pitch: 28.814
      shoulder_yaw: -21.0
      hip_yaw_pitch: 16.369
      hip_roll: 24.232
      hip_pitch: -45.0
      knee: -8.36
      ankle_pitch: -65.0
      ankle_roll: -65.0
      elbow: -3.6329
      arm_roll: -50.492
  - seconds: 0.1713
    angles_deg:
      shoulder_pitch: -75.085
      shoulder_yaw: 74.556
      hip_yaw_pitch: 12.363
      hip_roll: 4.908
      hip_pitch: 97.354
      knee: 21.0
      ankle_pitch: 3.5611
      ankle_roll: 0.69969
  - seconds: 0.42751
    angles_deg:
      shoulder_pitch: -140.0
      shoulder_yaw: -13.719
      hip_yaw_pitch: -110.0
      hip_roll: -3.074
      hip_pitch: 116.26
      knee: -61.942
      ankle_pitch: 24.704
      ankle_roll: -13.367
  - seconds: 0.25648
    angles_deg:
      shoulder_pitch: -24.716
      shoulder_yaw: -0.63542
      hip_yaw_pitch: -108.77
      hip_roll: 11.813
      hip_pitch: 120.0
      knee: -138.89
      ankle_pitch: 44.183
      ankle_roll: -0.7747
  - seconds: 0.23007
    angles_deg:
      shoulder_pitch: -24.273
      shoulder_yaw: 105.59
      hip_yaw_pitch: -68.571
      hip_roll: 44.214
      hip_pitch: 25.449
      knee: -150.0
      ankle_pitch: 91.984
      ankle_roll: -22.654
  - seconds: 0.1122
    angles_deg:
      shoulder_pitch: -109.73
      shoulder_yaw: 4.9584
      hip_yaw_pitch: 21.0
      hip_roll: -34.708
      hip_pitch: 11.596
      knee: -41.853
      ankle_pitch: 59.523
      ankle_roll: 11.917
