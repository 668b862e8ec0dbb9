version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-back --type 1 --out runs/b1d --workers 0 --generations 60 --episodes 1 --population 40 --spread 1.4
  - eleven optimise get-up-back --type 1 --out runs/b1e --workers 0 --generations 50 --spread 0.6
  - eleven optimise get-up-back --type 4 --out runs/b4 --workers 0 --generations 40 --episodes 1 --spread 0.8 --from runs/b1e/get-up-back.yaml
  - eleven optimise get-up-back --type 0 --out runs/b0 --workers 0 --generations 20 --episodes 1 --spread 0.5 --from runs/b4/get-up-back.yaml
interpolation: spline
frames:
  - seconds: 0.15174
    angles_deg:
      shoulder_pitch: -12.405
      shoulder_yaw: -17.213
      hip_yaw_pitch: 21.0
      hip_roll: 42.876
      hip_pitch: -36.858
      knee: -1.0939
      ankle_pitch: -20.876
      ankle_roll: -42.527
      elbow: 20.837
      arm_roll: -30.775
  - seconds: 0.1539
    angles_deg:
      shoulder_pitch: -89.575
      shoulder_yaw: 66.093
      hip_yaw_pitch: 21.0
      hip_roll: 1.1883
      hip_pitch: 120.0
      knee: -4.0028
      ankle_pitch: 21.5
      ankle_roll: 21.437
  - seconds: 0.40927
    angles_deg:
      shoulder_pitch: -140.0
      shoulder_yaw: -5.1912
      hip_yaw_pitch: -104.01
      hip_roll: -1.0227
      hip_pitch: 94.848
      knee: -47.034
      ankle_pitch: 32.45
      ankle_roll: -17.115
  - seconds: 0.28121
    angles_deg:
      shoulder_pitch: -46.869
      shoulder_yaw: -4.3495
      hip_yaw_pitch: -110.0
      hip_roll: -8.3552
      hip_pitch: 120.0
      knee: -150.0
      ankle_pitch: 53.318
      ankle_roll: 20.965
  - seconds: 0.12894
    angles_deg:
      shoulder_pitch: -56.727
      shoulder_yaw: 115.0
      hip_yaw_pitch: -60.347
      hip_roll: 33.665
      hip_pitch: 1.6546
      knee: -148.45
      ankle_pitch: 95.0
      ankle_roll: -4.2869
  - seconds: 0.13058
    angles_deg:
      shoulder_pitch: -110.91
      shoulder_yaw: 3.2095
      hip_yaw_pitch: -4.3458
      hip_roll: -28.667
      hip_pitch: -5.84
      knee: -57.857
      ankle_pitch: 48.95
      ankle_roll: -2.7745
