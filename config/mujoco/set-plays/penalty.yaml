# For a shoot-out. The first spot is where the player is beamed. The taker may touch the ball as often as it likes;
# targets, if there are any, are for its first touch.
version: 1
ours:
  spots:
    - {at: [-1, 0]}
theirs:
  spots:
    - {at: [-26.6, 0]}
