"""What the command keeps to start dbt sooner must never change a result."""

import atexit

import pytest

from moex_marts.dbt_tuning.kept import Kept


@pytest.fixture
def run(tmp_path, monkeypatch):
    """One process's life: asks for a result, and exits."""

    def ask(source, answer):
        monkeypatch.setattr(atexit, "register", (at_exit := []).append)
        result = Kept(tmp_path, "test").result(source, lambda: answer)
        for step in at_exit:
            step()
        return result

    return ask


def test_a_result_is_kept_for_its_own_source_only(run):
    assert run("a", "first") == "first"
    assert run("b", "second") == "second"
    assert run("a", "worked out again") == "first"


@pytest.mark.parametrize("length", [0, 20])
def test_a_file_that_is_cut_short_is_written_anew(run, tmp_path, length):
    run("a", "first")
    [path] = tmp_path.iterdir()
    path.write_bytes(path.read_bytes()[:length])
    assert run("a", "second") == "second"
    assert run("a", "third") == "second"
