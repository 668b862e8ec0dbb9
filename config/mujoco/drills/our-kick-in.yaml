# Our kick-in in their half. The ball must still be ours at the end.
version: 1
platform: mujoco
seconds: 21
mode: our kick-in
ball: {at: [9, 18]}
ours: {5: [7.5, 17], 6: [14.5, 7], 7: [5.5, 7]}
theirs: {1: [26.5, 0], 3: [14.5, 12.5], 4: [18.5, 3.5]}
jitter: 0.8
success: ball kept
