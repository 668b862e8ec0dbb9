"""What a NAO knows of its own body: where its parts are, which way is up, and whether it has fallen."""
