# Voting on roles against no communication at all.
version: 1
games: 20
duration: 150
verdict: passes # A pass needs one agreed Hero, and the others in their places.
teams:
  voting: {config: teams/voting.yaml}
  silent: {config: teams/silent.yaml}
