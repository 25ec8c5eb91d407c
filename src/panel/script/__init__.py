"""The script language: parse, play, record."""

from panel.script.parse import Script, parse_script, read_script
from panel.script.play import Failure, play

__all__ = ["Failure", "Script", "parse_script", "play", "read_script"]
