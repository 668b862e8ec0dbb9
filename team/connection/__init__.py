"""The way to the server: sockets, joining, and trying again."""
