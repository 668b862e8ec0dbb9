"""Team decisions as pure functions: formation, roles, votes, Hero, marking, set plays, navigation."""
