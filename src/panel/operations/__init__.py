"""How a station is worked, as data: track plan, people, books, duties, traffic and lessons."""

from panel.operations.load import Operations, load_operations

__all__ = ["Operations", "load_operations"]
