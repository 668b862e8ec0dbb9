"""The rules of rcssserver3d 0.7.3, as plain functions of a `Game`. They know nothing of the physics."""
