"""The configuration: what `team.yaml` may say, loading it, and reloading it during play."""
