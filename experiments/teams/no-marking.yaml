tactics:
  marking: none
