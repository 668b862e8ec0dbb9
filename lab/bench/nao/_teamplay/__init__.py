"""The measurements of `eleven bench teamplay`."""
