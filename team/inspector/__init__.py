"""The inspector: a page that shows what the team says, believes and decides, live or afterwards."""
