"""Skills that a frozen neural network drives."""
