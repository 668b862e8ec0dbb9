# The potential field against RRT. The ITAndroids paper of 2017 saw mostly draws.
version: 1
games: 20
duration: 150
verdict: falls # A better way leads into fewer robots.
teams:
  potential-field: {config: teams/potential-field.yaml}
  rrt: {config: teams/rrt.yaml}
