"""The built-in tasks. Each module defines `TASK`; those that start with an underscore only serve them."""
