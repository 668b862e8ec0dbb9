version: 1
kind: keyframes
made_by:
  - eleven optimise --platform mujoco --workers 0 block --out runs/block --generations 30 --population 14 --retests 10
platform: mujoco
frames:
  - seconds: 0.02
    angles_deg:
      shoulder_pitch: -5.1953
      shoulder_roll: -16.329
      elbow: 9.8634
      hip_pitch: -103.09
      hip_roll: 76.728
      hip_yaw: 28.314
      knee: 91.259
      ankle_pitch: 18.03
  - seconds: 0.20849
    angles_deg:
      shoulder_pitch: 66.254
      shoulder_roll: -90.096
      elbow: -0.81784
      hip_pitch: -123.13
      hip_roll: 109.95
      hip_yaw: 32.284
      knee: -20.0
      ankle_pitch: -9.9155
  - seconds: 1.0713
    angles_deg:
      knee: -18.783
