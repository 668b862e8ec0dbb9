# The shipped formations, which stay round the ball, against ones whose forwards wait for the long kick.
version: 1
games: 20
duration: 150
teams:
  compact:
  spread: {config: teams/spread.yaml}
