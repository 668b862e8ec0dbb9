"""From a motion request to joint speeds: walks, kicks, keyframes and joint control."""
