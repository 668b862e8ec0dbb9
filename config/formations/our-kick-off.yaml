# For our kick-off. Player n is beamed to the n-th role.
# Metres; our goal is at x = -15 and y points left. See docs/formations.md.
version: 1
roles:
  - {name: goalkeeper, importance: 11, marks: false}
  - {name: striker, importance: 10, marks: false}
  - {name: sweeper, importance: 9, marks: false}
  - {name: centre_forward, importance: 8, marks: false}
  - {name: supporter, importance: 7, marks: false}
  - {name: stopper, importance: 6}
  - {name: left_back, importance: 3}
  - {name: right_back, importance: 2}
  - {name: left_wing, importance: 5, marks: false}
  - {name: right_wing, importance: 4, marks: false}
  - {name: midfielder, importance: 1}
samples:
  - ball: [0, 0]
    positions:
      goalkeeper: [-14.1, 0]
      striker: [-0.7, 0]
      sweeper: [-10, 0]
      centre_forward: [-0.6, -2.4]
      supporter: [-2.2, 0]
      stopper: [-6, 0]
      left_back: [-7, 3.2]
      right_back: [-7, -3.2]
      left_wing: [-0.6, 4.5]
      right_wing: [-0.6, -4.5]
      midfielder: [-2, 3]
