version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-front --type 1 --out runs/f1d --workers 0 --generations 40 --episodes 1 --population 40 --spread 1.2
  - eleven optimise get-up-front --type 1 --out runs/f1e --workers 0 --generations 30 --spread 0.5
  - eleven optimise get-up-front --type 1 --out runs/f1f --workers 0 --generations 40 --episodes 3 --population 20 --spread 0.5
  - eleven optimise get-up-front --type 3 --out runs/f3b --workers 0 --generations 25 --episodes 3 --population 16 --spread 0.35 --from runs/f1f/get-up-front.yaml
interpolation: spline
frames:
  - seconds: 0.26081
    angles_deg:
      shoulder_pitch: -39.567
      shoulder_yaw: 78.717
      hip_yaw_pitch: -23.005
      hip_roll: -1.1793
      hip_pitch: 52.381
      knee: -50.78
      ankle_pitch: 62.589
      ankle_roll: -16.809
      elbow: -6.0
      arm_roll: -25.912
  - seconds: 0.14083
    angles_deg:
      shoulder_pitch: 26.927
      shoulder_yaw: -11.381
      hip_yaw_pitch: -27.423
      hip_roll: 29.517
      hip_pitch: 120.0
      knee: -135.98
      ankle_pitch: 77.645
      ankle_roll: 35.848
  - seconds: 0.26739
    angles_deg:
      shoulder_pitch: -43.592
      shoulder_yaw: -21.0
      hip_yaw_pitch: -54.998
      hip_roll: 33.052
      hip_pitch: 93.322
      knee: -144.61
      ankle_pitch: 79.343
      ankle_roll: -64.027
  - seconds: 0.069636
    angles_deg:
      shoulder_pitch: 10.934
      shoulder_yaw: -5.2242
      hip_yaw_pitch: 18.587
      hip_roll: 65.0
      hip_pitch: 70.566
      knee: -102.71
      ankle_pitch: -61.069
      ankle_roll: 28.374
  - seconds: 0.10025
    angles_deg:
      shoulder_pitch: -86.736
      shoulder_yaw: 7.3397
      hip_yaw_pitch: 21.0
      hip_roll: 4.1632
      hip_pitch: 26.861
      knee: -98.05
      ankle_pitch: 29.373
      ankle_roll: 34.759
