"""What is thrown, locked and shown by hand at a station with no interlocking."""
