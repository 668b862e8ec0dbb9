# The shipped team without the learned run.
version: 1
networks:
  run: {}
