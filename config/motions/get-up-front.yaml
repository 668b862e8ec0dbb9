version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-front --type 1 --out runs/f1d --workers 0 --generations 40 --episodes 1 --population 40 --spread 1.2
  - eleven optimise get-up-front --type 1 --out runs/f1e --workers 0 --generations 30 --spread 0.5
  - eleven optimise get-up-front --type 4 --out runs/f4 --workers 0 --generations 30 --episodes 1 --spread 0.8 --from runs/f1e/get-up-front.yaml
  - eleven optimise get-up-front --type 0 --out runs/f0 --workers 0 --generations 20 --episodes 1 --spread 0.5 --from runs/f4/get-up-front.yaml
interpolation: spline
frames:
  - seconds: 0.22815
    angles_deg:
      shoulder_pitch: -75.803
      shoulder_yaw: 85.38
      hip_yaw_pitch: 11.884
      hip_roll: 51.702
      hip_pitch: 42.033
      knee: -98.241
      ankle_pitch: 44.788
      ankle_roll: -23.115
      elbow: -23.827
      arm_roll: -53.487
  - seconds: 0.14724
    angles_deg:
      shoulder_pitch: 22.027
      shoulder_yaw: -7.8185
      hip_yaw_pitch: -4.6675
      hip_roll: 10.885
      hip_pitch: 95.365
      knee: -112.08
      ankle_pitch: 62.722
      ankle_roll: 32.724
  - seconds: 0.27946
    angles_deg:
      shoulder_pitch: -40.044
      shoulder_yaw: -15.92
      hip_yaw_pitch: -55.445
      hip_roll: 47.577
      hip_pitch: 112.27
      knee: -132.21
      ankle_pitch: 80.43
      ankle_roll: -65.0
  - seconds: 0.10198
    angles_deg:
      shoulder_pitch: -11.873
      shoulder_yaw: -4.5827
      hip_yaw_pitch: -30.935
      hip_roll: 31.427
      hip_pitch: 108.19
      knee: -133.2
      ankle_pitch: -43.758
      ankle_roll: 26.827
  - seconds: 0.10594
    angles_deg:
      shoulder_pitch: -82.08
      shoulder_yaw: 13.076
      hip_yaw_pitch: 18.416
      hip_roll: 4.4973
      hip_pitch: 48.343
      knee: -141.33
      ankle_pitch: 58.734
      ankle_roll: 24.335
