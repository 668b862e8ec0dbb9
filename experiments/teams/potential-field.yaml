tactics:
  navigation: potential_field
