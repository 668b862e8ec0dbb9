# The networks of the NAO's types 1, 0 and 3, and the pose filter, from nothing: eleven train nao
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
    set: &first-balls {relay_share: 0, bump_rate: 0.03, push_spin: 4, push_seconds: 8, order_seconds: 5, runner_share: 0.1,
      rival_share: 0.03, sprint: 1.5, fall_cost: 35, discount: 0.96, exploration: 0.08, exploration_decay: 0.3,
      settling_share: 0, approach_share: 0.4, lined_up_share: 0.8, close_share: 0.7, kick: 5, kick_cost: 22,
      square_foot: 16, straight: 10, low_toe: 14, aimed_foot: 16, fast_toe: 12}

  # Now the balls lie all round, and a touch counts only if it goes the right way.
  - name: aimed-balls
    task: approach
    from: first-balls
    steps: 20000000
    gives: []
    set: {<<: *first-balls, rival_share: 0.05, fall_cost: 50, discount: 0.975, exploration: 0.06, exploration_decay: 0.25,
      approach_share: 0.45, lined_up_share: 0.45, close_share: 0.3, kick: 9, kick_cost: 36,
      square_foot: 14, straight: 26, low_toe: 8, aimed_foot: 18, fast_toe: 6, progress: 1.3}

  # The long kick begins from a jog, with a still ball near its best spot, and with little fear of falling.
  - name: first-kicks
    task: kick
    practise_with: {run: first-balls}
    steps: 4000000
    gives: []
    set: {from_a_jog: 1, chosen_share: 0, side_cost: 2, fall_cost: 8, stagger_cost: 0, swing: 2, easy_steps: 1500000,
      ramp_steps: 2500000, exploration_decay: 0.3, settling_share: 0}

  # Large batches and small steps take the luck out of what it learns.
  - name: fine-balls
    task: approach
    from: aimed-balls
    steps: 24000000
    robots: 768
    gives: []
    set: &fine-balls {relay_share: 0, bump_rate: 0.03, push_spin: 4, push_seconds: 8, order_seconds: 5, runner_share: 0.06,
      rival_share: 0.08, sprint: 1.5, fall_cost: 70, discount: 0.97, exploration: 0.045, exploration_decay: 0.3,
      target_kl: 0.025, approach_share: 0.4, lined_up_share: 0.45, close_share: 0.3, kick: 13, kick_cost: 42,
      square_foot: 14, straight: 20, low_toe: 8, aimed_foot: 10, fast_toe: 16, brush_cost: 14, progress: 1.3}

  # It goes on from the approach's own hand-overs, with rolling balls and chosen lengths.
  - name: running-kicks
    task: kick
    from: first-kicks
    practise_with: {approach: fine-balls, run: fine-balls}
    steps: 5240000
    robots: 384
    gives: []
    set: {chosen_share: 0.35, side_cost: 2.5, fall_cost: 12, stagger_cost: 4, swing: 1, exploration: 0.08,
      exploration_decay: 0.2, settling_share: 0}

  # The run branches off, so its gait stays near the strike's. It practises a match's orders, and calm stops.
  - name: run-1
    task: run
    from: fine-balls
    practise_with: {run: fine-balls, strike: fine-balls}
    steps: 14000000
    robots: 512
    gives: []
    set: &running {relay_share: 0.25, match_order_share: 0.35, bump_rate: 0.05, push_spin: 4, push_seconds: 5,
      order_seconds: 4, sprint: 2.5, fall_cost: 90, stop_creep_cost: 1, stop_rocking_cost: 0.12, exploration: 0.06,
      exploration_decay: 0.4}

  # The approach learns to arrive as the kick likes it, and to take over from the faster run.
  - name: calm-balls
    task: approach
    from: fine-balls
    practise_with: {run: run-1, approach: fine-balls, kick: running-kicks}
    steps: 9000000
    robots: 768
    gives: []
    set: &balls {<<: *fine-balls, relay_share: 0.5, runner_share: 0.05, rival_share: 0.1, fall_cost: 90, exploration: 0.04,
      exploration_decay: 0.2, approach_share: 0.55, close_share: 0.2, fit: 25, ready: 5, kick_promise: 7}

  # The kick learns those hand-overs, and then to go as far as it is asked.
  - name: calm-kicks
    task: kick
    from: running-kicks
    practise_with: {approach: calm-balls, run: run-1}
    steps: 7900000
    robots: 512
    gives: []
    set: &kicking {chosen_share: 0.45, side_cost: 3, fall_cost: 16, stagger_cost: 4, swing: 0.5, exploration: 0.07,
      exploration_decay: 0.22, settling_share: 0}

  - name: chosen-kicks
    task: kick
    from: calm-kicks
    practise_with: {approach: calm-balls, run: run-1}
    steps: 11000000
    robots: 512
    gives: []
    set: {<<: *kicking, chosen_share: 0.65, swing: 0.3, exploration: 0.06}

  # The approach and the kick take another turn each. Time now counts for more.
  - name: balls-1
    task: approach
    from: calm-balls
    practise_with: {run: run-1, approach: calm-balls, kick: chosen-kicks}
    steps: 9000000
    robots: 768
    gives: [strike, approach]
    set: &quick-balls {<<: *balls, discount: 0.955, chasing: -0.3, kick_promise: 5, advantage_limit: 10, rival_share: 0.15,
      exploration: 0.035, lined_up_share: 0.35}

  - name: kick-1
    task: kick
    from: chosen-kicks
    practise_with: {approach: balls-1, run: run-1}
    steps: 6000000
    robots: 768
    set: {<<: *kicking, chosen_share: 0.6, swing: 0.2, exploration: 0.045, exploration_decay: 0.3, settling_share: 0.5}

  # A fall now counts at its full price.
  - name: steady-run
    task: run
    from: run-1
    practise_with: {run: run-1, strike: calm-balls}
    steps: 5300000
    robots: 768
    set: {<<: *running, advantage_limit: 25, push_seconds: 3, exploration: 0.045, exploration_decay: 0.11, settling_share: 0}

  # Type 0 has shorter legs. It goes on from the networks of type 1.
  - name: run-0
    task: run
    type: 0
    from: steady-run
    practise_with: {run: steady-run, strike: balls-1}
    steps: 10000000
    robots: 512
    set: &other-run {<<: *running, advantage_limit: 20, sprint: 3.5, exploration: 0.055, exploration_decay: 0.35}

  - name: balls-0
    task: approach
    type: 0
    from: balls-1
    practise_with: {run: run-0, approach: balls-1, kick: kick-1}
    steps: 11000000
    robots: 768
    gives: [strike, approach]
    set: {<<: *quick-balls, advantage_limit: 15, kick_promise: 4, exploration: 0.04, exploration_decay: 0.3}

  - name: kick-0
    task: kick
    type: 0
    from: kick-1
    practise_with: {approach: balls-0, run: run-0}
    steps: 9000000
    robots: 512
    set: &other-kick {<<: *kicking, chosen_share: 0.55, swing: 0.2, exploration: 0.06, exploration_decay: 0.5, settling_share: 0.3}

  # The last stages have the arena's exact physics, and pay more for a fall. This one also makes type 0 faster.
  - name: firm-run-0
    task: run
    type: 0
    from: run-0
    practise_with: {run: run-0, strike: balls-0}
    steps: 8000000
    robots: 768
    set: {<<: *other-run, exact_physics: 1, sprint: 6, order_seconds: 5, fall_cost: 130, exploration: 0.045}

  - name: top-speed-0
    task: run
    type: 0
    from: firm-run-0
    practise_with: {run: firm-run-0, strike: balls-0}
    steps: 7000000
    robots: 512
    set: &flat-out {<<: *other-run, exact_physics: 1, sprint: 10, match_order_share: 0.2, order_seconds: 7, push_seconds: 8,
      fall_cost: 160, exploration: 0.045}

  - name: flat-out-0
    task: run
    type: 0
    from: top-speed-0
    practise_with: {run: top-speed-0, strike: balls-0}
    steps: 6000000
    robots: 512
    set: {<<: *flat-out, sprint: 14, fall_cost: 220, exploration: 0.04}

  - name: firm-run-1
    task: run
    from: steady-run
    practise_with: {run: steady-run, strike: balls-1}
    steps: 10000000
    robots: 768
    set: &firm-run {<<: *running, exact_physics: 1, advantage_limit: 25, velocity_cost: 0.6, fall_cost: 160, push_seconds: 3,
      exploration: 0.042, exploration_decay: 0.3}

  # Balls now roll as fast as they do after a strike.
  - name: firm-balls-1
    task: approach
    from: balls-1
    practise_with: {run: firm-run-1, approach: balls-1, kick: kick-1}
    steps: 11000000
    robots: 768
    gives: [strike, approach]
    set: &firm-balls {<<: *quick-balls, exact_physics: 1, fastest_roll: 2.6, fall_cost: 130, advantage_limit: 18,
      relay_share: 0.65, rival_share: 0.2, exploration: 0.034}

  - name: firm-kick-1
    task: kick
    from: kick-1
    practise_with: {approach: firm-balls-1, run: firm-run-1}
    steps: 5000000
    robots: 768
    set: {<<: *kicking, exact_physics: 1, chosen_share: 0.5, swing: 0.2, fall_cost: 22, exploration: 0.04,
      exploration_decay: 0.3, settling_share: 0.5}

  # Type 3 has longer legs. It goes on from the last networks of type 1.
  - name: run-3
    task: run
    type: 3
    from: firm-run-1
    practise_with: {run: firm-run-1, strike: balls-1}
    steps: 8000000
    robots: 512
    set: {<<: *firm-run, sprint: 3, exploration: 0.05}

  - name: balls-3
    task: approach
    type: 3
    from: firm-balls-1
    practise_with: {run: run-3, approach: firm-balls-1, kick: firm-kick-1}
    steps: 8000000
    robots: 768
    gives: [strike, approach]
    set: {<<: *firm-balls, kick_promise: 4, exploration: 0.038, exploration_decay: 0.3}

  - name: kick-3
    task: kick
    type: 3
    from: firm-kick-1
    practise_with: {approach: balls-3, run: run-3}
    steps: 7000000
    robots: 512
    set: *other-kick

  - name: firm-run-3
    task: run
    type: 3
    from: run-3
    practise_with: {run: run-3, strike: balls-3}
    steps: 6000000
    robots: 512
    set: {<<: *firm-run, sprint: 6, order_seconds: 5, push_seconds: 5, exploration: 0.045}

  - name: pose-filter
    task: pose-filter
    steps: 600000
    layers: [32, 3, 32] # The narrowest layer can hold one pose and no more.

figures:
  - {measure: run, figure: speed, at_least: 3.2}
  - {measure: run, figure: success, at_least: 0.9}
  - {measure: strike, figure: length, at_least: 3.6}
  - {measure: strike, figure: error_deg, at_most: 10}
  - {measure: kick, figure: length, at_least: 12}
  - {measure: kick, figure: error_deg, at_most: 4}
  - {measure: kick, figure: miss, length: 7, at_most: 1.2}
  - {measure: kick, figure: upright, at_least: 0.9}
