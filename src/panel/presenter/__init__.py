"""What one user sees and can do, as plain data in and actions out. No pygame, pixels or colours."""
