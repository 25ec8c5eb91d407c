"""Museum mode's picture and window."""
