"""Stillerapparat: a trainer for Norwegian railway signal panels."""
