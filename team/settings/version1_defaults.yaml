# The defaults of a whole configuration of version 1, as `eleven init` wrote it. These values never change.
# A setting that is newer than this list has today's default.
simspark:
  hero: {fallen: 3, unsighted: 0.2, ahead_of_ball: 0.45, keeper: 0.5, keeper_reach: 3.2, keeper_beyond_reach: 8,
    challenger: 0.5, pounce_speed: 0.6, ready_within: 4.5, softness: 1, vote_memory: 0.4}
  position: {attack_line: 1, role_loyalty: 1, hero_room: 1.1, elbow_room: 0.6, restlessness: 0.3, run_beyond: 3,
    hurry_beyond: 1.2, jog: 3, rule_margin: 0.4}
  marking: {shooting_range: 10, min_ball_distance: 2, max_behind_ball: 2.5, hysteresis: 0.5, distance: 1.5, lead: 0.5}
  defence: {contain_beyond: 0.5, contain_distance: 1.3, cover_seconds: 1.5, cover_within: 3, goalmouth: 0.9}
  passes: {announce_within: 2.5, shortest: 2.5, wait_behind: 0.8, offer_radius: 1.5, lane_width: 1.5, meet_within: 60,
    wait_beside: 0, side_on_deg: 0, run_up: 0}
  worth: {chance: 0.65, chance_range: 8, risk: 0.22, risk_range: 7, narrow_angle: 6, goal_kick: 0, restart_cost: 0.1,
    second_cost: 0.016}
  race: {doubt: 0.55, momentum: 0.8, way_round: 0.75, keeper_delay: 1, kicker_delay: 1, striker_delay: 0.1,
    pace: 1, roll_seconds: 0}
  ball: {kick_error: 0.07, strike_error: 0.18, length_error: 0.25, mishit: 0.15, body_reach: 0.2, keeper_reach: 0.5,
    orbit_walking: 0.7, orbit_running: 0.5, stopping: 1.8, duel: 0.7, kept_if_disturbed: 0.25, own_goal_risk: 0.15,
    loyalty: 0.02, pass_bonus: 0.01, conduct_length: 2, pass_mode_alarm: 1.7, spot_reached: 1.5, slow_reach: 0,
    strike_mishit: 0}
  keeper: {depth: 1.15, block_reach: 0.3, dive_reach: 1.3, save_seconds: 1, short_margin: 0.2, wide_margin: 0.4,
    alert_within: 12, restlessness: 0.08}
  navigation: {mate_room: 0.6, hero_room: 0.9, opponent_room: 0.85, duel_room: 0.55, stride: 0.13, berth: 0.1,
    ball_room: 0.6, post_room: 0.35, horizon: 4, foresight: 0.8, braking: 3, grip: 2, reaction: 0.1, foul_cost: 8,
    bump_cost: 1.2, yield_cost: 1.5, tackle_cost: 0.1, speed_at_ball: 10, swerving: 0, wariness: 0,
    duel_within: 1}
mujoco:
  hero: {fallen: 3, unsighted: 0.2, ahead_of_ball: 0.45, keeper: 0.5, keeper_reach: 6, keeper_beyond_reach: 8,
    challenger: 0.5, pounce_speed: 0.6, ready_within: 4.5, softness: 1, vote_memory: 0.4}
  position: {attack_line: 2, role_loyalty: 2, hero_room: 2, elbow_room: 0.9, restlessness: 0.6, run_beyond: 3,
    hurry_beyond: 1.2, jog: 3, rule_margin: 0.6}
  marking: {shooting_range: 22, min_ball_distance: 4, max_behind_ball: 5, hysteresis: 1, distance: 2, lead: 0.5}
  defence: {contain_beyond: 1.6, contain_distance: 1.8, cover_seconds: 1.5, cover_within: 3, goalmouth: 2}
  passes: {announce_within: 2.5, shortest: 4, wait_behind: 1.2, offer_radius: 2.5, lane_width: 2.5, meet_within: 60,
    wait_beside: 0, side_on_deg: 0, run_up: 0}
  worth: {chance: 0.5, chance_range: 22, risk: 0.22, risk_range: 13, narrow_angle: 5, goal_kick: 0,
    restart_cost: 0.02, second_cost: 0.008}
  race: {doubt: 1.3, momentum: 0.4, way_round: 1.2, keeper_delay: 1, kicker_delay: 1, striker_delay: 0.1,
    pace: 1, roll_seconds: 0}
  ball: {kick_error: 0.07, strike_error: 0.18, length_error: 0.12, mishit: 0.15, body_reach: 0.35, keeper_reach: 0.7,
    orbit_walking: 0.7, orbit_running: 0.5, stopping: 1.8, duel: 0.7, kept_if_disturbed: 0.25, own_goal_risk: 0.15,
    loyalty: 0.02, pass_bonus: 0.01, conduct_length: 3, pass_mode_alarm: 1.7, spot_reached: 2.5, slow_reach: 0,
    strike_mishit: 0}
  keeper: {depth: 1.5, block_reach: 0.5, dive_reach: 1.8, save_seconds: 1, short_margin: 1, wide_margin: 0.6,
    alert_within: 28, restlessness: 0.25}
  navigation: {mate_room: 0.9, hero_room: 1.4, opponent_room: 1, duel_room: 0.75, stride: 0.13, berth: 0.1,
    ball_room: 0.8, post_room: 0.5, horizon: 4, foresight: 0.8, braking: 3, grip: 2, reaction: 0.1, foul_cost: 8,
    bump_cost: 1.2, yield_cost: 1.5, tackle_cost: 0.1, speed_at_ball: 10, swerving: 0, wariness: 0,
    duel_within: 1}
