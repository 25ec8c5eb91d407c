"""Relay interlocking in which each route has its own lever or button."""
