"""Hitting sets and dominating sets, and the formats that are only recognised."""

import gzip

import pytest

import setpart
from tests.helpers.files import limits_of, read, refusal, sets_of
from tests.helpers.instances import FOLDER


def test_a_hitting_set_has_an_item_for_each_edge():
    problem = read("c a note\np hs 5 3\n1 2 2 \nc another\n\n2 3\n4")
    assert sets_of(problem) == {
        1: (1, {1}),
        2: (1, {1, 2}),
        3: (1, {2}),
        4: (1, {3}),
        5: (1, set()),
    }
    assert set(limits_of(problem).values()) == {(1, None)}
    assert setpart.solve(problem).objective == 2


def test_a_vertex_dominates_itself_and_its_neighbours():
    problem = read("p ds 4 4\r\n1 2\r\n2 1\r\n2 3\r\n3 3\r\n")
    assert sets_of(problem) == {1: (1, {1, 2}), 2: (1, {1, 2, 3}), 3: (1, {2, 3}), 4: (1, {4})}


def test_a_graph_may_have_no_edges():
    assert setpart.solve(read("p ds 3 0")).objective == 3
    assert setpart.solve(read("p hs 3 0\n")).objective == 0


def test_a_hitting_set_that_would_fit_dlx_is_not_taken_for_it():
    text = "p hs 3 2\n3 2\n2\n"
    assert list(read(text).names) == [1, 2, 3]
    assert list(read(text, "named.dlx").items) == ["p", "hs", "3", "2"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("c\np hs 3\n1\n", "line 2: expected p hs or p ds"),
        ("p hs 3 2\n1 2\n", "line 1: the header promises 2 edges, but the file has 1"),
        ("c\np hs 3 2\n1 2\nc\n4\n", "line 5: '4' is not a vertex from 1 to 3"),
        ("p hs 3 1\n0 1\n", "line 2: '0' is not a vertex"),
        ("p hs 3 1\n1.5\n", "line 2: '1.5' is not a vertex"),
        ("p ds 3 1\ne 1 2\n", "line 2: 'e' is not a vertex"),
        ("p ds 3 2\n1 2\n1 2 3\n", "line 3: an edge of a graph has two vertices"),
        ("p ds 9999999999 1\n1 2\n", "line 1: the header promises 9,999,999,999 vertices"),
    ],
)
def test_bad_files(text, message):
    assert message in refusal(text)


def test_the_problems_of_the_challenge():
    if not (paths := sorted((FOLDER.parent / "pace").glob("*.hgr.gz"))):
        pytest.skip("the PACE problems are absent; set SETPART_SHARED to the folder of pace/")
    for path in paths:
        header, *edges = gzip.decompress(path.read_bytes()).decode().splitlines()
        problem = setpart.read(path)
        assert [problem.num_sets, problem.num_items] == list(map(int, header.split()[2:]))
        pairs = {(vertex, edge) for vertex, (_, held) in sets_of(problem).items() for edge in held}
        assert pairs == {(int(v), k) for k, line in enumerate(edges, 1) for v in line.split()}


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("c two towns\np edge 2 1\ne 1 2\n", "DIMACS graph"),
        ("p col 3 2\n3 2\n", "DIMACS graph"),
        ("p cnf 2 1\n1 -2 0\n", "DIMACS CNF"),
        ("p wcnf 2 1 9\n9 1 -2 0\n", "WCNF"),
        ("h 1 2 0\nh 1 0\n", "WCNF"),
        ("c soft first\n5 -1 0\nh 1 2 0\n", "WCNF"),
        ("5 -1 0\n7 1 2 0\n", "WCNF"),
        ("% bids\n\ngoods 2\nbids 1\ndummy 0\n0\t5.5\t0\t1\t#\n", "CATS"),
        ("// plan\nmax: 2 a + 3 b;\nc1: a + b <= 1;\n", "lp_solve"),
        ("max: 2a + 3b;\nc1: a + b <= 1;\nint a;\n", "lp_solve"),
    ],
)
@pytest.mark.parametrize("file_name", [None, "model.lp", "model.txt"])
def test_other_formats_are_refused_by_name(text, name, file_name):
    assert name in refusal(text, file_name)


def test_a_comment_alone_does_not_make_a_file_lp_solves():
    assert "this is not JSON" in refusal('// plan\n{"sets": [[1]]}', "plan.json")
