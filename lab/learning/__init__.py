"""Training neural skills and the pose autoencoder."""
