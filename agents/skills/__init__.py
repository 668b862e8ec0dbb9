"""The contract that a learned skill has with training and with play. It is the same for both robots."""
