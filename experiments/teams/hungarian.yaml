tactics:
  marking: hungarian
