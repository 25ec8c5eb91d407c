"""Pictures of the hardware, computed from shapes, materials and one light at the upper left.

Each function takes the number of pixels to a board unit and gives a sprite centred on its object.
"""
