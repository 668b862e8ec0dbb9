# Every network that the NAO's team plays with, from nothing: eleven train nao
version: 1
stages:
  # A fast gait comes first, with long straight orders and little fear of falling.
  - name: sprint
    task: run
    steps: 12000000
    layers: [128, 64]
    gives: []
    set: {order_seconds: 6, push_seconds: 6, fall_cost: 15, sprint: 1.5, relay_share: 0, exploration_decay: 0.45}

  # The same network learns to line up behind a ball, to strike it, and to approach it for the long kick.
  - name: first-balls
    task: approach
    from: sprint
    steps: 12000000
    layers: [192, 96]
    gives: []
    set: {relay_share: 0, bump_rate: 0.03, push_spin: 4, push_seconds: 8, order_seconds: 5, runner_share: 0.1,
      rival_share: 0.03, sprint: 1.5, fall_cost: 35, discount: 0.96, exploration: 0.08, exploration_decay: 0.3,
      settling_share: 0, approach_share: 0.4, lined_up_share: 0.8, close_share: 0.7, kick: 5, kick_cost: 22,
      square_foot: 16, straight: 10, low_toe: 14, aimed_foot: 16, fast_toe: 12}
