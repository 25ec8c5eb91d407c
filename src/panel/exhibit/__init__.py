"""Museum mode, apart from its picture: settings, challenges, what is going on, counts and log."""

from panel.exhibit.challenges import check_challenges

__all__ = ["check_challenges"]
