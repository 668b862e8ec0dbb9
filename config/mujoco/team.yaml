# Eleven's configuration for the league's MuJoCo server. See docs/mujoco.md.
# Save this file, or one that it names, and the running team follows. Keys marked (restart) apply at the next start.
version: 1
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

  # The settings that differ from SimSpark's, for a field twice as long and a robot twice as large.
  # `eleven settings` lists them all.
  settings:
    hero: {keeper_reach: 6}
    position: {attack_line: 2, role_loyalty: 2, hero_room: 2, elbow_room: 0.9, restlessness: 0.6, rule_margin: 0.6}
    marking: {shooting_range: 22, min_ball_distance: 4, max_behind_ball: 5, hysteresis: 1, distance: 2}
    defence: {contain_beyond: 1.6, contain_distance: 1.8, goalmouth: 2}
    passes: {shortest: 4, wait_behind: 1.2, offer_radius: 2.5, lane_width: 2.5}
    worth: {chance: 0.5, chance_range: 22, risk_range: 13, narrow_angle: 5, restart_cost: 0.02, second_cost: 0.008}
    race: {doubt: 1.3, momentum: 0.4, way_round: 1.2}
    ball: {length_error: 0.12, body_reach: 0.35, keeper_reach: 0.7, conduct_length: 3, spot_reached: 2.5}
    keeper: {depth: 1.5, block_reach: 0.5, dive_reach: 1.8, short_margin: 1, wide_margin: 0.6, alert_within: 28, restlessness: 0.25}
    navigation: {mate_room: 0.9, hero_room: 1.4, opponent_room: 1, duel_room: 0.75, ball_room: 0.8, post_room: 0.5}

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
