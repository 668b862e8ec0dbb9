"""Facts: geometry, the field, play modes and the NAO models."""
