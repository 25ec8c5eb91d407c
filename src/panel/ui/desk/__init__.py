"""The window of a station that is worked from a desk with levers and lamps."""
