"""Reading what users bring and what the product ships, and saying what is wrong with it."""
