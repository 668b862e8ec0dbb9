version: 1
kind: walk
engine: zmp
