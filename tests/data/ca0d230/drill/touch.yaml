seconds: 0.5
ball: {at: [9, 0]}
ours: {9: [8.6, 0]}
jitter: 0.1
success: ball kept
