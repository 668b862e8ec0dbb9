"""One small module per command. Each defines a Typer `app`."""
