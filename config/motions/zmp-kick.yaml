version: 1
kind: zmp_kick
shortest: 2
longest: 5
