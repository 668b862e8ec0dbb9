tactics:
  settings:
    marking: {distance: 2}
