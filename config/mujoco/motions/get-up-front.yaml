version: 1
kind: keyframes
made_by:
  - eleven optimise --platform mujoco --workers 0 get-up-front --out runs/front1 --generations 80 --population 32 --episodes 1 --spread 1.4
  - eleven optimise --platform mujoco --workers 0 get-up-front --out runs/front2 --generations 40 --population 20 --episodes 3 --spread 0.5
platform: mujoco
frames:
  - seconds: 0.095965
    angles_deg:
      neck_yaw: 0.0
      neck_pitch: 0.0
      shoulder_pitch: 0.0
      shoulder_roll: -80.0
      arm_twist: 0.0
      elbow: -100.0
      waist: 0.0
      hip_pitch: -10.0
      hip_roll: 0.0
      hip_yaw: 0.0
      knee: 15.0
      ankle_pitch: 0.0
      ankle_roll: 0.0
  - seconds: 0.26726
    angles_deg:
      shoulder_pitch: -31.018
      shoulder_roll: -37.323
      elbow: -159.8
      hip_pitch: -84.767
      hip_roll: 18.049
      hip_yaw: 4.1936
      knee: 150.61
      ankle_pitch: 23.189
  - seconds: 0.028115
    angles_deg:
      shoulder_pitch: -173.45
      shoulder_roll: -53.003
      elbow: 20.0
      hip_pitch: -123.13
      hip_roll: 26.924
      hip_yaw: -77.296
      knee: 104.6
      ankle_pitch: -69.731
  - seconds: 0.22093
    angles_deg:
      shoulder_pitch: 43.633
      shoulder_roll: -119.69
      elbow: 20.0
      hip_pitch: -123.13
      hip_roll: 20.98
      hip_yaw: -58.992
      knee: 115.97
      ankle_pitch: -39.348
  - seconds: 0.02
    angles_deg:
      shoulder_pitch: -103.22
      shoulder_roll: -119.69
      elbow: -6.2094
      hip_pitch: -123.13
      hip_roll: 18.006
      hip_yaw: -3.2942
      knee: 154.07
      ankle_pitch: -54.919
  - seconds: 0.14745
    angles_deg:
      shoulder_pitch: -16.776
      shoulder_roll: -119.69
      elbow: 20.0
      hip_pitch: -91.457
      hip_roll: 6.1978
      hip_yaw: 38.488
      knee: 113.94
      ankle_pitch: -62.074
  - seconds: 0.081512
    angles_deg:
      shoulder_pitch: 2.7286
      shoulder_roll: -48.999
      elbow: -14.278
      hip_pitch: -57.698
      hip_roll: -4.7983
      hip_yaw: 72.459
      knee: 79.338
      ankle_pitch: -49.773
