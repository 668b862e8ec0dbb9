version: 1
kind: keyframes
made_by:
  - eleven optimise --platform mujoco --workers 0 dive --out runs/dive --generations 50 --population 16 --retests 10
platform: mujoco
frames:
  - seconds: 0.20468
    angles_deg:
      shoulder_pitch: -78.414
      left_shoulder_roll: 4.815
      right_shoulder_roll: 99.183
      elbow: -30.276
      left_hip_pitch: -123.13
      left_hip_roll: 75.831
      left_knee: 154.07
      left_ankle_pitch: -57.587
      right_hip_pitch: -41.604
      right_hip_roll: 11.254
      right_knee: 83.865
      right_ankle_pitch: 24.795
      right_ankle_roll: 27.425
  - seconds: 0.30834
    angles_deg:
      shoulder_pitch: -31.002
      left_shoulder_roll: 109.95
      right_shoulder_roll: 43.127
      elbow: 20.0
      left_hip_pitch: -31.979
      left_hip_roll: -4.03
      left_knee: 86.45
      left_ankle_pitch: -57.144
      right_hip_pitch: 21.787
      right_hip_roll: -17.624
      right_knee: -20.0
      right_ankle_pitch: 2.8483
      right_ankle_roll: 2.0267
  - seconds: 0.02
    angles_deg:
      left_shoulder_roll: 53.947
      right_shoulder_roll: -98.801
      hip_pitch: 14.029
      knee: 8.0492
      hip_roll: 9.7978
      ankle_pitch: -11.74
  - seconds: 0.02
    angles_deg:
      knee: 41.833
