"""SimSpark's wire formats: percepts, commands and the monitor stream."""
