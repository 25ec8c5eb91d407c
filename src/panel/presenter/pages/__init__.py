"""The pages round the stations: choosing what to do, the debrief and the wiring test."""
