"""One robot alone on a field, on the arena or on a real server, with a trainer's hands and eyes."""
