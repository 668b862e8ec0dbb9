# This referee has no pass mode, so this play is never used.
version: 1
