version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-front --type 1 --out runs/f1 --workers 0 --generations 60 --episodes 1 --population 48 --spread 1.5
interpolation: spline
frames:
  - seconds: 0.16463
    angles_deg:
      shoulder_pitch: 35.056
      hip_yaw_pitch: 16.476
      hip_roll: 17.671
      hip_pitch: 53.03
      knee: -138.85
      ankle_pitch: 33.124
      ankle_roll: -65.613
      shoulder_yaw: -15.615
      elbow: 18.583
      arm_roll: -1.9333
      neck_pitch: -103.98
  - seconds: 0.24522
    angles_deg:
      shoulder_pitch: 8.3429
      hip_yaw_pitch: -50.322
      hip_roll: 62.5
      hip_pitch: 180.0
      knee: -162.95
      ankle_pitch: 116.8
      ankle_roll: -38.021
  - seconds: 0.26474
    angles_deg:
      shoulder_pitch: -22.418
      hip_yaw_pitch: -109.75
      hip_roll: -68.08
      hip_pitch: 117.67
      knee: -155.09
      ankle_pitch: 141.23
      ankle_roll: 38.177
  - seconds: 0.15218
    angles_deg:
      shoulder_pitch: 6.1163
      hip_yaw_pitch: 41.991
      hip_roll: 75.646
      hip_pitch: 163.74
      knee: -168.9
      ankle_pitch: 1.8836
      ankle_roll: -74.773
