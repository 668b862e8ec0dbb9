tactics:
  marking: greedy
