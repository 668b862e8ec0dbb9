version: 1
kind: keyframes
made_by:
  - eleven optimise get-up-back --type 1 --out runs/b1 --workers 0 --generations 60 --episodes 1 --population 48 --spread 1.5
interpolation: spline
frames:
  - seconds: 0.02
    angles_deg:
      shoulder_pitch: -180.0
      hip_yaw_pitch: -2.8824
      hip_roll: 25.602
      hip_pitch: 150.42
      knee: 42.552
      ankle_pitch: 12.488
      ankle_roll: 54.554
      shoulder_yaw: 98.164
      elbow: 71.956
      arm_roll: -58.546
      neck_pitch: -30.778
  - seconds: 0.31297
    angles_deg:
      shoulder_pitch: -152.0
      hip_yaw_pitch: -69.6
      hip_roll: -42.179
      hip_pitch: 180.0
      knee: -93.358
      ankle_pitch: -87.513
      ankle_roll: 69.163
  - seconds: 0.067673
    angles_deg:
      shoulder_pitch: 30.837
      hip_yaw_pitch: -173.98
      hip_roll: 57.714
      hip_pitch: 180.0
      knee: -180.0
      ankle_pitch: 150.84
      ankle_roll: 32.676
  - seconds: 0.14491
    angles_deg:
      shoulder_pitch: 104.3
      hip_yaw_pitch: -67.931
      hip_roll: 60.931
      hip_pitch: -4.3668
      knee: -108.27
      ankle_pitch: 43.502
      ankle_roll: -82.272
  - seconds: 0.02
    angles_deg:
      shoulder_pitch: -115.04
      hip_yaw_pitch: 63.957
      hip_roll: 66.761
      hip_pitch: 26.847
      knee: -44.724
      ankle_pitch: 38.88
      ankle_roll: -29.581
