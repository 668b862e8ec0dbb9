# The shipped team without the learned strike.
version: 1
networks:
  strike: {}
