"""From motion requests to the targets and gains of the motors."""
