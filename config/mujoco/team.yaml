# Eleven's configuration for the league's MuJoCo server. See docs/mujoco.md.
# Every key but `platform` may be left out, and then has the value shown here.
# Save this file, or one that it names, and the running team follows. Keys marked (restart) apply at the next start.
version: 2
platform: mujoco

# (restart) Up to 32 letters, digits and _ . + -
name: Eleven

# (restart) The server's agent port. --host and --port override it.
server:
  host: 127.0.0.1
  port: 60000

tactics:
  communication: true # false: nobody says or hears anything, so there are no votes
  navigation: rrt # or potential_field
  marking: hungarian # or greedy, or none
  announce_passes: true # the Hero tells the team where it will pass, and to whom
  penalty_shootout: false # start_penalty.sh turns this on
  module: null # your own tactic: a Python file, such as shadow.py
  # Any of the numbers in docs/settings.md, such as {marking: {distance: 1.8}}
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
    penalty: set-plays/penalty.yaml

# The T1's networks and keyframe motions. See docs/t1.md.
skills:
  walk: policies/walk.onnx
  strike: policies/strike.onnx # null: the robot can only walk the ball along
  get_up_front: motions/get-up-front.yaml
  get_up_back: motions/get-up-back.yaml
  get_up_side: motions/get-up-side.yaml
  block: motions/block.yaml
  dive: motions/dive.yaml

world:
  ball_memory_seconds: 8.0 # how long a ball or a player that is out of sight is remembered
  player_memory_seconds: 8.0

# (restart) When to give up on a player or a connection, and start it again.
supervisor:
  hang_seconds: 0.3 # for one answer. null for no limit, which a debugger needs
  stall_seconds: 1.0 # with no percept, while team-mates have had newer ones
  silence_seconds: 30.0 # with no percept for anyone. This server stands still for seconds whenever a robot joins
