"""What the tests of Stabekk and Høvik share."""

from support.scripted_station import Desk

STATION = "stabekk-hovik"


def given(script="wait 0"):
    """Each command gets the time that points need."""
    return work(Desk(STATION), script)


def work(desk, script):
    for line in script.split(";"):
        word = line.split()[0]
        desk.do(f"command {line}; wait 5" if word.isupper() else line)
    return desk


def run_into(desk, sections):
    """A train runs over these sections, and stands in the last."""
    previous = None
    for section in sections.split():
        desk.do(f"set section.{section} occupied")
        if previous:
            desk.do(f"set section.{previous} clear")
        previous = section
    return desk
