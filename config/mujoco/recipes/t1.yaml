# The T1's walk and strike, from nothing: eleven train t1
version: 1
platform: mujoco
stages:
  # The periodic step learns to keep its balance, and to follow orders.
  - name: gait
    task: walk
    steps: 7000000
    gives: []
    set: {exploration_decay: 0.5, settling_share: 0}

  # Most balls lie just ahead, so that the swing gets much practice.
  - name: swing
    task: strike
    from: gait
    steps: 3030000
    gives: []
    set: {teed_share: 0.75, any_way_share: 0.3, rolling_share: 0.15, pause_share: 0.08, exploration: 0.11,
      rival_share: 0, exploration_decay: 0.126, settling_share: 0}

  # Balls lie on any side, and more of them roll.
  - name: any-side
    task: strike
    from: swing
    steps: 2070000
    gives: []
    set: {teed_share: 0.35, any_way_share: 0.55, pause_share: 0.08, rival_share: 0, exploration: 0.085,
      exploration_decay: 0.1725, settling_share: 0, longest_share: 0.22, accuracy: 100, fall_cost: 60}

  # Rivals come for the ball, and the noise fades so that lengths become exact.
  - name: contest
    task: strike
    from: any-side
    steps: 2400000
    gives: []
    set: {teed_share: 0.3, any_way_share: 0.55, pause_share: 0.1, rival_share: 0.12, rolling_share: 0.4,
      longest_share: 0.25, accuracy: 100, fall_cost: 70, exploration: 0.068, exploration_decay: 0.45, settling_share: 0.2}

  # The server's whole robot, with its own step of the physics.
  - name: whole-body
    task: strike
    from: contest
    steps: 400000
    gives: []
    set: {exact_physics: 1, teed_share: 0.3, any_way_share: 0.55, pause_share: 0.1, rival_share: 0.12, rolling_share: 0.4,
      longest_share: 0.25, accuracy: 100, fall_cost: 70, exploration: 0.037, exploration_decay: 0.1, target_kl: 0.015,
      settling_share: 0.5}

  # In a match the first touch wins, and most balls are still rolling. So time now costs something.
  - name: quick
    task: strike
    from: whole-body
    steps: 4500000
    robots: 384
    gives: []
    set: &quick {teed_share: 0.15, any_way_share: 0.4, pause_share: 0.1, rival_share: 0.2, rolling_share: 0.65,
      rolling_speed: 0.7, longest_share: 0.5, accuracy: 80, delay_cost: 0.9, gait_reward: 0.15, fall_cost: 130,
      early_touch_cost: 40, advantage_limit: 10, exploration: 0.06, exploration_decay: 0.35, settling_share: 0}

  - name: whole-quick
    task: strike
    from: quick
    steps: 900000
    robots: 384
    gives: []
    set: {<<: *quick, exact_physics: 1, exploration: 0.038, exploration_decay: 0.15, target_kl: 0.02, settling_share: 0.5}

  # Most falls in a match come in a duel, so the strike is shoved as hard as a rival would.
  - name: shoved
    task: strike
    from: whole-quick
    steps: 4000000
    robots: 384
    gives: []
    set: &shoved {<<: *quick, push_seconds: 2.5, shove_share: 0.7, rival_share: 0.4, fall_cost: 180, exploration: 0.055}

  - name: whole-shoved
    task: strike
    from: shoved
    steps: 800000
    robots: 384
    gives: [strike]
    set: {<<: *shoved, exact_physics: 1, exploration: 0.036, exploration_decay: 0.15, target_kl: 0.02, settling_share: 0.5}

  # The walk is learned by itself, with the server's physics step. A coarser one gives a slower gait.
  - name: run
    task: walk
    steps: 6000000
    robots: 128
    gives: []
    set: {fine_steps: 1, running_share: 0.4}

  # A fall now costs more, and so does a lean, from which the strike could not take over.
  - name: steady-run
    task: walk
    from: run
    steps: 4000000
    gives: []
    set: &steady {fine_steps: 1, running_share: 0.4, push_seconds: 1.5, sprint: 0.8, tilt_cost: 2, crouch_cost: 4, fall_cost: 40,
      advantage_limit: 12, exploration: 0.08, exploration_decay: 0.5}

  - name: top-speed
    task: walk
    from: steady-run
    steps: 2500000
    gives: []
    set: &fast {<<: *steady, running_share: 0.55, order_seconds: 3.5, push_seconds: 2, sprint: 2.5, turn_cost: 0.6,
      fall_cost: 60, exploration: 0.055, exploration_decay: 0.4}

  # Most falls in a match follow a collision or a get-up, so the walk practises both.
  - name: shoved-run
    task: walk
    from: top-speed
    steps: 6000000
    gives: []
    set: &shoved-run {<<: *fast, running_share: 0.45, push_seconds: 1.5, shove_share: 0.6, get_up_share: 0.5,
      fall_cost: 80, exploration: 0.08, exploration_decay: 0.55}

  # Rivals get in its way, and orders change as often as they do in a crowd.
  - name: crowded-run
    task: walk
    from: shoved-run
    steps: 7000000
    set: {<<: *shoved-run, order_seconds: 1.8, rival_share: 0.6, push_seconds: 2.5, get_up_share: 0.3, fall_cost: 150,
      exploration: 0.07, exploration_decay: 0.5}

attempts: 60
figures:
  - {measure: run, figure: speed, at_least: 2.75}
  - {measure: run, figure: upright, at_least: 0.9}
  - {measure: strike, figure: length, at_least: 18}
  - {measure: strike, figure: error_deg, at_most: 6}
  - {measure: strike, figure: seconds, at_most: 3.1}
  - {measure: strike, figure: upright, at_least: 0.9}
  - {measure: strike, length: 8, figure: miss, at_most: 1.5}
