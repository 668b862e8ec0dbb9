# From `eleven tune`. On fresh seeds these settings were NOT shown to be better than those that it began with.
platform: simspark
tactics:
  settings:
    marking:
      distance: 2.2398  # was 2
