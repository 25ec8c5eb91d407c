import re

import pytest

from panel.cli import main
from panel.files.shipped import LAYOUTS

ROOT = LAYOUTS.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *ROOT.glob("hardware/*.md")]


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


def test_a_station_page_names_only_tests_that_exist():
    tests = "".join(path.read_text("utf-8") for path in ROOT.glob("tests/**/test_*.py"))
    for name in ("drammen", "stabekk-hovik"):
        named = re.findall(
            r"`(?:test_)?([a-z0-9]+(?:_[a-z0-9]+)+)`", (ROOT / f"docs/{name}.md").read_text("utf-8")
        )
        assert len(named) > 20
        data = (LAYOUTS / name / "station.toml").read_text("utf-8")  # a state may be named too
        assert [
            each for each in named if f"def test_{each}(" not in tests and each not in data
        ] == []
