"""A team on a table: decisions and say as in a match, with no physics. Tactics are tested on it."""
