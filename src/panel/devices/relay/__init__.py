"""Plain relays, and the interlocking in which each route has its own lever or button."""
