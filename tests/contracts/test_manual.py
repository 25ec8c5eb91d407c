import pkgutil
import re
import subprocess
import sys

import numpy as np
import pygame
import pytest

from panel.cli import main
from panel.files.shipped import LAYOUTS
from panel.script import parse_script, play

ROOT = LAYOUTS.parent
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md")), *ROOT.glob("hardware/*.md")]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings}


def links(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
        yield (page.parent / path).resolve() if path else page, anchor


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    broken = [(t.name, a) for t, a in links(page) if not t.exists() or (a and a not in anchors(t))]
    assert broken == []


def test_every_page_can_be_reached_from_the_readme():
    reached = [ROOT / "README.md"]
    for page in reached:
        reached += {t for t, _ in links(page) if t.suffix == ".md"}.difference(reached)
    assert set(ROOT.glob("docs/*.md")) - set(reached) == set()


def test_every_command_is_listed():
    listed = re.findall(r"^\| `panel (\w+)", (ROOT / "docs/scripts.md").read_text("utf-8"), re.M)
    assert set(listed) == set(main.commands)


def test_the_python_example_runs():
    (code,) = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/formats.md").read_text("utf-8"), re.S
    )
    exec(code, names := {})
    assert names["engine"].now == 1000


@pytest.mark.slow
def test_the_scripts_on_the_pages_play_as_they_say():
    played = set()
    for page in PAGES:
        for text in re.findall(r"^```\n(station .*?)```", page.read_text("utf-8"), re.S | re.M):
            script = parse_script(text)
            assert play(script, script.start()) == [], page.name
            played.add(page.stem)
    assert played >= {"narvik", "follum", "scripts"}


def test_the_traceability_page_names_only_tests_and_lessons_that_exist(panel):
    page = (ROOT / "docs/traceability.md").read_text("utf-8")
    stations = page.split("\n## ")[1:]
    assert len(stations) >= 5
    for text in stations:
        (folder,) = re.findall(r"`(tests/[\w/]+)`", text)
        code = "".join(path.read_text("utf-8") for path in (ROOT / folder).glob("test_*.py"))
        named = set(re.findall(r"`(test_\w+)`", text))
        assert len(named) >= text.count("\n| ") - 1 > 0
        assert named - set(re.findall(r"^def (test_\w+)", code, re.M)) == set(), folder
    lessons = set(re.findall(r"`(\w+-[\w.-]+)`", page))
    assert lessons
    assert lessons - set(panel("lesson", "list").stdout.split()) == set()


def test_every_path_that_a_page_names_exists():
    named = {
        path
        for page in PAGES
        for path in re.findall(
            r"[` ]((?:src|tests|benchmarks|layouts|hardware|docs|assets|\.ci)/[\w./-]*)[` ]",
            page.read_text("utf-8"),
        )
    }
    assert "benchmarks/figures.py" in named
    assert [path for path in named if not (ROOT / path).exists()] == []


def test_the_glossary_points_to_names_that_exist():
    """An old name fails too, since its warning is an error here."""
    words = (ROOT / "docs/glossary.md").read_text("utf-8").partition("## The code's own words")[2]
    names = re.findall(r"\| `([\w.]+)` \|$", words, re.M)
    assert len(names) == words.count("\n| ") - words.count("\n| word |") > 0
    for name in names:
        pkgutil.resolve_name(f"panel.{name}")


def share_that_differs(one, other):
    """Judged in squares of 20 pixels, so that another version's smoothing makes no difference."""
    if one.suffix == ".svg":
        return float(one.read_text("utf-8") != other.read_text("utf-8"))
    pictures = [pygame.image.load(path) for path in (one, other)]
    if pictures[0].size != pictures[1].size:
        return 1
    squares = [pygame.transform.smoothscale_by(picture, 1 / 20) for picture in pictures]
    ours, theirs = (pygame.surfarray.array3d(each).astype(int) for each in squares)
    return np.mean(abs(ours - theirs).max(axis=2) > 24)


@pytest.mark.slow
def test_one_command_makes_exactly_the_pictures_that_the_pages_show(tmp_path):
    """Renew them with `python docs/make_pictures.py`, and look at those that have changed."""
    made, kept = tmp_path / "pictures", ROOT / "docs/pictures"
    subprocess.run([sys.executable, ROOT / "docs/make_pictures.py", made], check=True)
    shown = {
        (page.parent / path).resolve()
        for page in PAGES
        for path in re.findall(r"!\[.*?\]\((.*?)\)", page.read_text("utf-8"))
    }
    assert shown == set(kept.iterdir()) == {kept / path.name for path in made.iterdir()}
    assert [p.name for p in shown if share_that_differs(p, made / p.name) > 0.005] == []
    assert [p.name for p in made.iterdir() if p.stat().st_size > 300_000] == []
    assert not (tmp_path / "data").exists()  # where a user's recordings would be
