"""The world around the desk: trains, the people on the telephone, and the books. No I/O."""
