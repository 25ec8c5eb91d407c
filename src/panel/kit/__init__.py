"""What a builder needs, made from a station and its wiring: the sketch, parts and drawings."""
