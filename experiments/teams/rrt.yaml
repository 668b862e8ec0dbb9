tactics:
  navigation: rrt
