games: 2
duration: 1
players: 1
teams:
  a: {config: team.yaml}
  b:
