tactics:
  announce_passes: false
