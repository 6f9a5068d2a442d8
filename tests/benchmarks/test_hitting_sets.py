"""The count of proved hitting set problems, on two tiny ones."""

import gzip

import pytest

from benchmarks.single import hitting_sets

CYCLE = b"c a cycle of five\np hs 5 5\n1 2\n2 3\n3 4\n4 5\n5 1\n"


def test_plain_and_gzipped_problems_are_counted(tmp_path, capsys):
    (tmp_path / "cycle.hgr").write_bytes(CYCLE)
    (tmp_path / "star.hgr.gz").write_bytes(gzip.compress(b"p hs 4 2\n1 2 4\n3 4\n"))
    hitting_sets.main(tmp_path)
    assert "Proved: 2 of 2 (target: at least 72%, met)" in capsys.readouterr().out


def test_a_solution_that_misses_an_edge_is_refused(tmp_path, monkeypatch):
    (tmp_path / "cycle.hgr").write_bytes(CYCLE)
    monkeypatch.setattr(hitting_sets, "read_edges", lambda path: [{6}])
    with pytest.raises(SystemExit, match="not a hitting set"):
        hitting_sets.main(tmp_path)
