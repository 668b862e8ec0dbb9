# For their kick-off, outside the circle. Player n is beamed to the n-th role.
# Metres; our goal is at x = -27.5 and y points left. See docs/formations.md.
version: 1
roles:
  - {name: goalkeeper, importance: 7, marks: false}
  - {name: striker, importance: 6, marks: false}
  - {name: sweeper, importance: 4, marks: false}
  - {name: centre_forward, importance: 5, marks: false}
  - {name: supporter, importance: 3, marks: false}
  - {name: wing, importance: 2, marks: false}
  - {name: stopper, importance: 1}
samples:
  - ball: [0, 0]
    positions:
      goalkeeper: [-26.6, 0]
      striker: [-6.1, 0]
      sweeper: [-19, 0]
      centre_forward: [-2, 10.5]
      supporter: [-8, -3]
      wing: [-2, -10.5]
      stopper: [-13, 2]
