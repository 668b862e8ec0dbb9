"""From beliefs and what team-mates say to an intent."""
