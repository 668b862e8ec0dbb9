# A lone attacker stands 3 m behind a ball that lies 12 m from an empty goal.
version: 1
platform: mujoco
seconds: 9
mode: PlayOn
ball: {at: [15.5, 0]}
ours: {5: [12.5, 0]}
jitter: 1
success: goal
