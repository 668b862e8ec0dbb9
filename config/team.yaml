# Eleven's configuration. Every key may be left out, and then has the value shown here.
# Save this file, or one that it names, and the running team follows. Keys marked (restart) apply at the next start.
version: 2

# (restart) simspark, or mujoco: `eleven init --platform mujoco` writes that one.
platform: simspark

# (restart) Up to 32 letters, digits and _ . + -
name: Eleven

# (restart) The server's agent port. --host and --port override it.
server:
  host: 127.0.0.1
  port: 3100

# (restart) The robot type, 0 to 4, of each shirt number. Number 1 keeps goal.
# The server allows 7 robots of one type and 9 of any two types, so a team needs at least three.
robot_types:
  1: 3
  2: 1
  3: 3
  4: 1
  5: 1
  6: 1
  7: 0
  8: 0
  9: 1
  10: 1
  11: 1

tactics:
  communication: true # false: nobody says or hears anything, so there are no votes
  alphabet: base83 # of the say messages: base83 or base64
  navigation: rrt # or potential_field
  marking: hungarian # or greedy, or none
  announce_passes: true # the Hero tells the team where it will pass, and to whom
  use_pass_mode: true # ask the referee to keep opponents away before a kick
  penalty_shootout: false # start_penalty.sh turns this on
  module: null # your own tactic: a Python file, such as shadow.py
  # Any of the numbers in docs/settings.md, such as {marking: {distance: 1.2}}
  settings: {}

  # File names are relative to this file.
  formations:
    attack: formations/attack.yaml
    defence: formations/defence.yaml
    our_kick_off: formations/our-kick-off.yaml
    their_kick_off: formations/their-kick-off.yaml
  set_plays:
    kick_off: set-plays/kick-off.yaml
    kick_in: set-plays/kick-in.yaml
    corner_kick: set-plays/corner-kick.yaml
    goal_kick: set-plays/goal-kick.yaml
    free_kick: set-plays/free-kick.yaml
    direct_free_kick: set-plays/direct-free-kick.yaml
    pass_mode: set-plays/pass-mode.yaml
    penalty: set-plays/penalty.yaml

motions:
  engine: zmp # the walk: zmp or parametric
  kicks: keyframe # or zmp
  # A robot of type N takes each motion from FOLDER/typeN/ if it is there, and otherwise from FOLDER/.
  folder: motions
  # Single motions from elsewhere, by robot type, such as {1: {long_kick: my-kick.yaml}}
  types: {}

# (restart)
networks:
  # The learned run of each robot type, as an ONNX file. A type with none only walks, and {} turns running off.
  run:
    0: policies/run-type0.onnx
    1: policies/run-type1.onnx
    3: policies/run-type3.onnx
  # The learned kick in the stride, for types that run. With {} they walk up to every ball.
  strike:
    0: policies/strike-type0.onnx
    1: policies/strike-type1.onnx
    3: policies/strike-type3.onnx
  # The long kick out of the run, for types that strike. It needs both an approach and a kick.
  approach:
    0: policies/approach-type0.onnx
    1: policies/approach-type1.onnx
    3: policies/approach-type3.onnx
  kick:
    0: policies/kick-type0.onnx
    1: policies/kick-type1.onnx
    3: policies/kick-type3.onnx
  pose_filter: policies/pose-filter.onnx # the denoising autoencoder

# (restart)
localization:
  filter: particles # or autoencoder: which of them gives the player's own pose
  online_learning_rate: 0.0 # above 0, such as 0.0001, the autoencoder goes on learning as it plays
  particles: 1000
  lines: true # use the field's lines as well as flags and posts
  refine: true # false leaves the pose to the particle filter alone
  ball_memory_seconds: 8.0 # how long a ball or a player that is out of sight is remembered
  player_memory_seconds: 8.0
  # What the walk's own displacement is multiplied by. `eleven odometry` fits these.
  odometry:
    forward: 1.0
    sideways: 1.0
    turn: 1.0

# (restart) When to give up on a player or a connection, and start it again.
supervisor:
  hang_seconds: 0.3 # for one answer. null for no limit, which a debugger needs
  stall_seconds: 1.0 # with no percept, while team-mates have had newer ones
  silence_seconds: 10.0 # with no percept for anyone
