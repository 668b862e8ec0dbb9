# Voting on roles against no communication at all.
version: 1
games: 20
duration: 150
teams:
  voting: {config: teams/voting.yaml}
  silent: {config: teams/silent.yaml}
