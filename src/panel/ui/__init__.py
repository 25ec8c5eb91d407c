"""The window: the only package that imports pygame."""

import os

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
# No matrices are multiplied here, and numpy would start a thread on every core for them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Without this Windows stretches the picture on a dense screen.
os.environ.setdefault("SDL_WINDOWS_DPI_AWARENESS", "permonitorv2")
