version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-front --type 1 --out runs/f1d --workers 0 --generations 40 --episodes 1 --population 40 --spread 1.2
  - eleven optimise get-up-front --type 1 --out runs/f1e --workers 0 --generations 30 --spread 0.5
  - eleven optimise get-up-front --type 4 --out runs/f4 --workers 0 --generations 30 --episodes 1 --spread 0.8 --from runs/f1e/get-up-front.yaml
  - eleven optimise get-up-front --type 0 --out runs/f0 --workers 0 --generations 20 --episodes 1 --spread 0.5 --from runs/f4/get-up-front.yaml
  - eleven optimise get-up-front --type 0 --out runs/f0c --workers 0 --generations 30 --episodes 3 --population 16 --spread 0.35 --from runs/f0/get-up-front.yaml
  - eleven optimise get-up-front --type 2 --out runs/f2 --workers 0 --generations 20 --episodes 2 --population 16 --spread 0.3 --from runs/f0c/get-up-front.yaml
interpolation: spline
frames:
  - seconds: 0.24524
    angles_deg:
      shoulder_pitch: -78.293
      shoulder_yaw: 80.966
      hip_yaw_pitch: 21.0
      hip_roll: 47.352
      hip_pitch: 25.634
      knee: -93.821
      ankle_pitch: 28.817
      ankle_roll: -47.336
      elbow: 9.4721
      arm_roll: -48.175
  - seconds: 0.11311
    angles_deg:
      shoulder_pitch: 30.005
      shoulder_yaw: -15.932
      hip_yaw_pitch: -9.0676
      hip_roll: 39.68
      hip_pitch: 97.623
      knee: -116.61
      ankle_pitch: 43.042
      ankle_roll: 45.0
  - seconds: 0.3679
    angles_deg:
      shoulder_pitch: -51.623
      shoulder_yaw: -20.056
      hip_yaw_pitch: -45.919
      hip_roll: 57.878
      hip_pitch: 101.32
      knee: -145.68
      ankle_pitch: 93.632
      ankle_roll: -65.0
  - seconds: 0.10116
    angles_deg:
      shoulder_pitch: -20.54
      shoulder_yaw: -4.4111
      hip_yaw_pitch: -14.077
      hip_roll: 11.117
      hip_pitch: 111.54
      knee: -147.02
      ankle_pitch: -38.581
      ankle_roll: 21.841
  - seconds: 0.084418
    angles_deg:
      shoulder_pitch: -72.096
      shoulder_yaw: -13.864
      hip_yaw_pitch: 12.11
      hip_roll: -7.4518
      hip_pitch: 56.936
      knee: -141.25
      ankle_pitch: 63.599
      ankle_roll: 12.516
