# Hungarian marking against greedy marking, and against none.
version: 1
games: 20
duration: 150
verdict: shots # A marked forward gets fewer.
teams:
  hungarian: {config: teams/hungarian.yaml}
  greedy: {config: teams/greedy.yaml}
  no-marking: {config: teams/no-marking.yaml}
baseline: hungarian
