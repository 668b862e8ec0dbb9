# For a shoot-out. The first spot is where the player is beamed. The taker's lies outside the centre circle, since the
# kick-off may be the opponents'. See docs/mujoco.md.
version: 1
ours:
  spots:
    - {at: [-4.5, -4.5]}
theirs:
  spots:
    - {at: [-26.6, 0]}
