# Does the learned run pay? `eleven league` on this file plays the team against itself without the run.
version: 1
games: 20
duration: 150
teams:
  runners:
  walkers: {config: teams/walkers.yaml}
