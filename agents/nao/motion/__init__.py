"""From a motion request to the NAO's joint speeds."""
