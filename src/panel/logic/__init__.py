"""State charts and the engine that runs them. No I/O, no wall clock, no station."""
