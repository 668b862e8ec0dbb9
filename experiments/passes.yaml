# Passes that the Hero announces over say, against passes that nobody is told of.
version: 1
games: 20
duration: 150
verdict: passes
teams:
  announced:
  unannounced: {config: teams/unannounced.yaml}
