# The T1's walk and strike, from nothing: eleven train t1
# The shipped strike is this recipe's. The shipped walk is not, since it is faster than this one: see docs/t1.md.
version: 1
platform: mujoco
stages:
  # The periodic step learns to keep its balance, and to follow orders.
  - name: gait
    task: walk
    steps: 7000000
    gives: []
    set: {exploration_decay: 0.5, settling_share: 0}

  # The walk gets faster, and is pushed more often.
  - name: sprint
    task: walk
    from: gait
    steps: 3000000
    gives: []
    set: {running_share: 0.45, push_seconds: 2, exploration: 0.08, exploration_decay: 0.5}

  # Speed is worth more than a calm gait.
  - name: top-speed
    task: walk
    from: sprint
    steps: 2000000
    set: {running_share: 0.7, order_seconds: 4, velocity_cost: 1.6, ordered_speed: 0.8, turn_cost: 0.4, effort_cost: 0.08,
      jerk_cost: 0.3, tilt_cost: 0.7, fall_cost: 25, exploration: 0.075, exploration_decay: 0.4, settling_share: 0.15}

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
    gives: [strike]
    set: {exact_physics: 1, teed_share: 0.3, any_way_share: 0.55, pause_share: 0.1, rival_share: 0.12, rolling_share: 0.4,
      longest_share: 0.25, accuracy: 100, fall_cost: 70, exploration: 0.037, exploration_decay: 0.1, target_kl: 0.015,
      settling_share: 0.5}

attempts: 60
figures:
  - {measure: run, figure: speed, at_least: 2.55}
  - {measure: run, figure: upright, at_least: 0.9}
  - {measure: strike, figure: length, at_least: 18}
  - {measure: strike, figure: error_deg, at_most: 6}
  - {measure: strike, figure: seconds, at_most: 3.1}
  - {measure: strike, figure: upright, at_least: 0.9}
  - {measure: strike, length: 8, figure: miss, at_most: 1.5}
