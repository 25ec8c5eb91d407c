"""What every screen is built from: text, buttons, panes, gestures and redrawing."""
