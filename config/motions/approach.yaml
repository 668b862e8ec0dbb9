version: 1
kind: approach
