tactics:
  communication: false
