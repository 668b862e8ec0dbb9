"""The simulation behind the real server's two TCP ports."""
