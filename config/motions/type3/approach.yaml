version: 1
kind: approach
# Every parameter has its default.
