# Our kick-in in their half. The ball must still be ours at the end.
version: 1
seconds: 14
mode: our kick-in
ball: {at: [5, 10]}
ours: {9: [4, 9.5], 10: [8, 4], 11: [3, 4]}
theirs: {1: [14.4, 0], 4: [8, 7], 5: [10, 2]}
jitter: 0.5
success: ball kept
