version: 1
kind: keyframes
made_by:
  - eleven optimise --platform mujoco --workers 0 get-up-front --out runs/front1 --generations 80 --population 32 --episodes 1 --spread 1.4
platform: mujoco
frames:
  - seconds: 0.45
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
  - seconds: 0.2996
    angles_deg:
      shoulder_pitch: -43.673
      shoulder_roll: -40.21
      elbow: -159.8
      hip_pitch: -62.252
      hip_roll: -8.0227
      hip_yaw: 77.296
      knee: 154.07
      ankle_pitch: 34.666
  - seconds: 0.02
    angles_deg:
      shoulder_pitch: -159.65
      shoulder_roll: -26.746
      elbow: 20.0
      hip_pitch: -92.664
      hip_roll: 32.797
      hip_yaw: -77.296
      knee: 124.18
      ankle_pitch: -69.847
  - seconds: 0.2355
    angles_deg:
      shoulder_pitch: 52.767
      shoulder_roll: -119.69
      elbow: 20.0
      hip_pitch: -123.13
      hip_roll: 16.32
      hip_yaw: -77.296
      knee: 148.66
      ankle_pitch: -40.397
  - seconds: 0.02
    angles_deg:
      shoulder_pitch: -92.177
      shoulder_roll: -119.42
      elbow: 20.0
      hip_pitch: -123.13
      hip_roll: 1.3777
      hip_yaw: -9.128
      knee: 137.57
      ankle_pitch: -69.847
  - seconds: 0.20598
    angles_deg:
      shoulder_pitch: -12.11
      shoulder_roll: -119.69
      elbow: 20.0
      hip_pitch: -123.13
      hip_roll: 7.9073
      hip_yaw: 40.716
      knee: 128.15
      ankle_pitch: -69.847
  - seconds: 0.1
    angles_deg:
      shoulder_pitch: 0
      shoulder_roll: -80
      elbow: -40
      hip_pitch: -95
      hip_roll: 8
      hip_yaw: 20
      knee: 105
      ankle_pitch: -50
