version: 1
kind: keyframes
made_by:
  - eleven optimise block --only seconds --generations 1 --population 4 --retests 1 --workers 0 --out stored
interpolation: spline
frames:
  - seconds: 0.26342
    angles_deg:
      hip_yaw_pitch: -70.0
      hip_roll: 30.0
      hip_pitch: 40.0
      knee: -100.0
      ankle_pitch: 20.0
      ankle_roll: 0.0
      shoulder_pitch: -90.0
      shoulder_yaw: 30.0
  - seconds: 0.22265
    angles_deg:
      hip_yaw_pitch: -85.0
      hip_roll: 40.0
      hip_pitch: 30.0
      knee: -30.0
      ankle_pitch: 0.0
      ankle_roll: 0.0
  - seconds: 1.0485
