# The shipped formations, whose forwards wait for the long kick, against ones that stay round the ball.
version: 1
games: 20
duration: 150
teams:
  spread:
  compact: {config: teams/compact.yaml}
