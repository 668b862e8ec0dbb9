version: 1
kind: keyframe_kick
made_by:
  - eleven optimise kick-power --type 1 --out runs/p1b --workers 0 --generations 110 --population 40 --spread 0.7
  - eleven optimise kick --type 1 --out runs/k1c --workers 0 --generations 121 --episodes 2 --population 32 --spread 0.35 --from runs/p1b/long-kick.yaml
  - eleven optimise kick-power --type 1 --out runs/p1c --workers 0 --generations 120 --population 24 --spread 0.6
  - eleven optimise kick-power --type 3 --out runs/p3 --workers 0 --generations 150 --population 24 --spread 0.7 --from runs/p1c/long-kick.yaml
  - eleven optimise kick-power --type 3 --out runs/q3 --workers 0 --generations 80 --population 24 --spread 0.4 --from runs/p3/long-kick.yaml
  - eleven optimise kick-power --type 1 --out runs/r1 --workers 0 --generations 90 --population 24 --episodes 1 --spread 0.35 --from runs/q3/long-kick.yaml
  - eleven optimise kick-spot --type 1 --out runs/u1 --workers 0 --generations 22 --population 12 --spread 0.7
  - eleven optimise kick-spot --type 1 --out runs/v1 --workers 0 --generations 24 --population 10 --spread 0.8
  - eleven optimise kick-spot --type 1 --out runs/x1 --workers 0 --generations 24 --population 10 --spread 0.7
  - eleven optimise kick --type 1 --out runs/y1 --workers 0 --only plant_behind,plant_aside,direction_deg,hip_pitch_per_ahead,ahead_per_speed --generations 10 --population 8 --episodes 12 --spread 0.7
  - eleven optimise kick --type 1 --out runs/z1 --workers 0 --only plant_behind,plant_aside,direction_deg,left_knee,left_ankle_pitch,right_knee,plant_turn_share --generations 30 --population 12 --episodes 6 --spread 0.35
shortest: 14.5
longest: 14.5
ball_ahead: 0.36507
ball_aside: -0.060162
direction_deg: 9.1074
plant_seconds: 0.22361
plant_lift: 0.014834
plant_behind: 0.20626
plant_behind_per_metre: 0.0037526
plant_aside: 0.042613
plant_toe_out_deg: 6.1303
plant_turn_share: 1.6548
hip_pitch_per_ahead: 4.3132
knee_per_ahead: 0.77801
hip_roll_per_aside: 2.9626
ahead_per_speed: 0.21136
aside_per_speed: 0.11215
interpolation: linear
frames:
  - seconds: 0.27418
    angles_deg:
      left_hip_yaw_pitch: -7.7341
      left_hip_roll: 3.5037
      left_hip_pitch: 10.3
      left_knee: -123.04
      left_ankle_pitch: -65.0
      left_ankle_roll: -1.1487
      right_hip_yaw_pitch: -25.413
      right_hip_roll: 13.378
      right_hip_pitch: 20.874
      right_knee: -60.398
      right_ankle_pitch: 24.106
      right_ankle_roll: -14.128
      left_toe: 27.44
  - seconds: 0.16996
    angles_deg:
      left_hip_yaw_pitch: -78.385
      left_hip_roll: -7.7307
      left_hip_pitch: 94.165
      left_knee: -83.368
      left_ankle_pitch: 42.506
      left_ankle_roll: 15.661
      right_hip_yaw_pitch: 15.532
      right_hip_roll: -65.0
      right_hip_pitch: -40.17
      right_knee: -65.183
      right_ankle_pitch: 61.488
      right_ankle_roll: -20.088
      left_toe: -21.0
  - seconds: 0.060461
    angles_deg:
      left_hip_yaw_pitch: -36.219
      left_hip_roll: 21.884
      left_hip_pitch: 27.983
      left_knee: -81.978
      left_ankle_pitch: 40.261
      left_ankle_roll: 2.4911
      right_hip_yaw_pitch: -20.525
      right_hip_roll: -45.442
      right_hip_pitch: 82.951
      right_knee: -70.833
      right_ankle_pitch: -13.21
      right_ankle_roll: 13.609
  - seconds: 0.09041
    angles_deg:
      hip_yaw_pitch: 21.0
      hip_roll: 26.557
      hip_pitch: 11.864
      knee: -85.466
      ankle_pitch: 46.934
      ankle_roll: 18.346
