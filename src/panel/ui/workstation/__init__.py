"""The window of a station that is worked from a screen."""
