"""What the operator works and reads, and what the field tells the relays."""
