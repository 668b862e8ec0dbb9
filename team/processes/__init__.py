"""Running players safely: child processes, compiling before play, interrupting a hang."""
