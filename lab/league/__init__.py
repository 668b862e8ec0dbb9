"""The league manager: many matches between teams, and whether their results differ."""
