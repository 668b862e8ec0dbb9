version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-side --type 1 --out runs/sd --workers 0 --generations 15 --population 12 --episodes 2
  - eleven optimise get-up-side --type 3 --out runs/sd3 --workers 0 --generations 15 --population 10 --episodes 3 --spread 0.6
interpolation: spline
frames:
  - seconds: 0.032367
    angles_deg:
      shoulder_pitch: -140.0
      shoulder_yaw: 54.185
      elbow: 1.2985
      hip_yaw_pitch: 5.0499
      hip_roll: 6.4828
      hip_pitch: 44.592
      knee: 15.29
      ankle_pitch: 0.14023
  - seconds: 0.22614
    angles_deg:
      left_shoulder_pitch: 140.0
      right_shoulder_pitch: -8.8118
      left_hip_pitch: 63.294
      right_hip_pitch: 58.532
      hip_yaw_pitch: -59.581
      left_knee: -30.663
      right_knee: 21.0
  - seconds: 0.14532
    angles_deg:
      shoulder_pitch: -38.799
      hip_pitch: 29.378
      hip_yaw_pitch: -46.584
