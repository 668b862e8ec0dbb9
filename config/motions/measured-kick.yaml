version: 1
kind: keyframe_kick
made_by:
  - eleven optimise measured-kick --type 0 --out runs/m0b --workers 0 --only plant_behind,plant_behind_per_metre,plant_aside,direction_deg,seconds,slowing --generations 22 --population 10 --episodes 10 --spread 0.8
  - eleven optimise measured-kick --type 0 --out runs/m0c --workers 0 --only plant_behind,plant_behind_per_metre,plant_aside,direction_deg,seconds,slowing,left_knee,right_knee,right_ankle_roll --generations 30 --population 12 --episodes 5 --spread 0.4
  - ball_ahead and plant_behind then moved by 0.012 m, against eleven bench motion
  - the first frame's seconds, plant_behind and plant_behind_per_metre then searched one by one, on 60 whole approaches
  - eleven optimise measured-approach --type 0 --out runs/a0 --workers 0 --only plant_behind,plant_behind_per_metre,plant_aside,plant_lift,direction_deg,seconds,slowing,left_knee,right_knee,left_ankle_pitch --generations 30 --population 12 --spread 0.25 --retests 280
  - the last frame then given for each leg alone, and followed by a short copy
  - eleven optimise measured-recovery --type 0 --from start0.yaml --out runs/r0 --workers 0 --generations 40 --population 12 --episodes 3 --retests 28
shortest: 3.0
longest: 10.0
ball_ahead: 0.3585
ball_aside: -0.08065
direction_deg: -1.3664
plant_seconds: 0.22246
plant_lift: 0.008495
plant_behind: 0.21782
plant_behind_per_metre: -0.002689
plant_aside: 0.050283
plant_toe_out_deg: 2.2852
plant_turn_share: 0.77028
hip_pitch_per_ahead: 3.39
knee_per_ahead: -0.2198
hip_roll_per_aside: 4.1169
ahead_per_speed: -0.067697
aside_per_speed: -0.019524
interpolation: linear
frames:
  - seconds: 0.27109
    angles_deg:
      left_hip_yaw_pitch: -7.8
      left_hip_roll: 13.0
      left_hip_pitch: 4.6
      left_knee: -129.95
      left_ankle_pitch: -5.8666
      left_ankle_roll: 2.3
      right_hip_yaw_pitch: -33.1
      right_hip_roll: 10.0
      right_hip_pitch: 25.1
      right_knee: -49.847
      right_ankle_pitch: 19.9
      right_ankle_roll: -12.813
  - seconds: 0.080084
    angles_deg:
      left_hip_yaw_pitch: -24.7
      left_hip_roll: 4.2
      left_hip_pitch: 22.2
      left_knee: -108.29
      left_ankle_pitch: -27.638
      left_ankle_roll: 5.2
      right_hip_yaw_pitch: -20.7
      right_hip_roll: -5.6
      right_hip_pitch: 9.7
      right_knee: -58.263
      right_ankle_pitch: 33.5
      right_ankle_roll: -19.513
    slowing: 0.11
  - seconds: 0.061305
    angles_deg:
      left_hip_yaw_pitch: -38.6
      left_hip_roll: -4.5
      left_hip_pitch: 36.0
      left_knee: -101.76
      left_ankle_pitch: -22.864
      left_ankle_roll: 7.4
      right_hip_yaw_pitch: -8.3
      right_hip_roll: -19.7
      right_hip_pitch: -4.4
      right_knee: -57.541
      right_ankle_pitch: 45.5
      right_ankle_roll: 0.025788
    slowing: 0.86141
  - seconds: 0.19397
    angles_deg:
      left_hip_yaw_pitch: 17.311
      left_hip_roll: -9.3388
      left_hip_pitch: 33.392
      left_knee: -55.147
      left_ankle_pitch: 77.18
      left_ankle_roll: 16.714
      right_hip_yaw_pitch: -26.483
      right_hip_roll: -11.168
      right_hip_pitch: 101.86
      right_knee: -28.763
      right_ankle_pitch: -1.1125
      right_ankle_roll: 24.701
  - seconds: 0.02
    angles_deg:
      hip_yaw_pitch: 0.16655
      hip_roll: 43.83
      hip_pitch: 54.215
      knee: -85.202
      ankle_pitch: -16.667
      ankle_roll: -16.256
