tactics:
  communication: true
