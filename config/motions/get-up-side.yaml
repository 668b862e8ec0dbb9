version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-side --type 1 --out runs/sd --workers 0 --generations 15 --population 12 --episodes 2
interpolation: spline
frames:
  - seconds: 0.077872
    angles_deg:
      shoulder_pitch: -136.36
      shoulder_yaw: 72.496
      elbow: 16.788
      hip_yaw_pitch: 17.335
      hip_roll: 37.46
      hip_pitch: 37.343
      knee: 21.0
      ankle_pitch: 1.575
  - seconds: 0.21481
    angles_deg:
      left_shoulder_pitch: 119.77
      right_shoulder_pitch: -20.267
      left_hip_pitch: 22.837
      right_hip_pitch: 72.329
      hip_yaw_pitch: -15.956
      left_knee: -48.844
      right_knee: -2.0026
  - seconds: 0.14511
    angles_deg:
      shoulder_pitch: 13.671
      hip_pitch: 74.3
      hip_yaw_pitch: -5.6134
