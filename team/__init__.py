"""The supervisor: trio nursery, sockets, restarts, configuration and reload, recording, inspector."""
