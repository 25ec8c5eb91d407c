"""Stillerapparat: a trainer for Norwegian railway signal panels."""

from panel.deprecation import serve_old_names

serve_old_names()
