version: 1
kind: keyframe_kick
made_by:
  - eleven optimise kick-power --type 1 --out runs/p1b --workers 0 --generations 110 --population 40 --spread 0.7
  - eleven optimise kick --type 1 --out runs/k1c --workers 0 --generations 121 --episodes 2 --population 32 --spread 0.35 --from runs/p1b/long-kick.yaml
  - eleven optimise kick-power --type 1 --out runs/p1c --workers 0 --generations 120 --population 24 --spread 0.6
  - eleven optimise kick-power --type 3 --out runs/p3 --workers 0 --generations 150 --population 24 --spread 0.7 --from runs/p1c/long-kick.yaml
  - eleven optimise kick-power --type 3 --out runs/q3 --workers 0 --generations 80 --population 24 --spread 0.4 --from runs/p3/long-kick.yaml
  - eleven optimise kick-spot --type 3 --out runs/t3 --workers 0 --generations 25 --population 12 --spread 0.8 --from runs/q3/long-kick.yaml
  - eleven optimise kick-spot --type 3 --out runs/u3 --workers 0 --generations 22 --population 12 --spread 0.7
  - eleven optimise kick-spot --type 3 --out runs/v3 --workers 0 --generations 24 --population 10 --spread 0.8
  - eleven optimise kick-spot --type 3 --out runs/x3 --workers 0 --generations 24 --population 10 --spread 0.7
  - eleven optimise kick --type 3 --out runs/y3 --workers 0 --only plant_behind,plant_aside,direction_deg,hip_pitch_per_ahead,ahead_per_speed --generations 10 --population 8 --episodes 12 --spread 0.7
  - ball_ahead and plant_behind then moved by 0.004 m, against eleven bench motion
shortest: 15.1
longest: 15.1
ball_ahead: 0.3576
ball_aside: -0.1114
direction_deg: 4.5055
plant_seconds: 0.22936
plant_lift: 0.02029
plant_behind: 0.2044
plant_behind_per_metre: 0.0032687
plant_aside: 0.044926
plant_toe_out_deg: 5.2879
plant_turn_share: 0.40249
hip_pitch_per_ahead: 1.6767
knee_per_ahead: 0.90095
hip_roll_per_aside: 2.8293
ahead_per_speed: -0.051012
aside_per_speed: 0.066278
interpolation: linear
frames:
  - seconds: 0.30287
    angles_deg:
      left_hip_yaw_pitch: -4.89
      left_hip_roll: -3.4418
      left_hip_pitch: 8.2873
      left_knee: -126.41
      left_ankle_pitch: -65.0
      left_ankle_roll: -4.2321
      right_hip_yaw_pitch: -24.623
      right_hip_roll: 15.11
      right_hip_pitch: 20.132
      right_knee: -62.547
      right_ankle_pitch: 26.609
      right_ankle_roll: -21.117
      left_toe: 44.02
  - seconds: 0.15689
    angles_deg:
      left_hip_yaw_pitch: -75.668
      left_hip_roll: -5.3308
      left_hip_pitch: 90.955
      left_knee: -79.087
      left_ankle_pitch: 31.664
      left_ankle_roll: 10.696
      right_hip_yaw_pitch: 21.0
      right_hip_roll: -65.0
      right_hip_pitch: -45.0
      right_knee: -69.919
      right_ankle_pitch: 69.222
      right_ankle_roll: -12.045
      left_toe: -21.0
  - seconds: 0.064975
    angles_deg:
      left_hip_yaw_pitch: -36.643
      left_hip_roll: 10.3
      left_hip_pitch: 25.763
      left_knee: -83.994
      left_ankle_pitch: 44.153
      left_ankle_roll: -14.318
      right_hip_yaw_pitch: -21.18
      right_hip_roll: -60.818
      right_hip_pitch: 87.239
      right_knee: -73.399
      right_ankle_pitch: -11.222
      right_ankle_roll: 16.825
  - seconds: 0.071832
    angles_deg:
      hip_yaw_pitch: 21.0
      hip_roll: 34.995
      hip_pitch: 13.599
      knee: -80.679
      ankle_pitch: 47.279
      ankle_roll: 7.544
