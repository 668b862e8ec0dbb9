"""Match analysis: what happened in a match, from its monitor log."""
