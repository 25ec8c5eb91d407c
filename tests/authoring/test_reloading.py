import pytest

from panel.authoring.reloading import StationFiles
from panel.layout import load_station


@pytest.mark.slow
def test_a_file_counts_as_changed_only_once_its_saving_has_stopped(narvik_copy):
    files = StationFiles(load_station(narvik_copy))
    for _ in range(2):
        with (narvik_copy / "jobs.toml").open("a") as file:
            file.write("# more\n")
        assert not files.have_changed()
    assert files.have_changed()
    files.load()
    assert not files.have_changed()
