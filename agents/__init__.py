"""One player: body model, world model, decisions, behaviours and motion. It does no I/O."""
