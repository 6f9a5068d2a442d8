"""What is written reads back the same, or is refused; a file is replaced whole or not at all."""

import csv
import io
import os
import random
import stat
import sys

import pytest

import setpart
from tests.helpers.files import everything, limits_of, read, sets_of, solutions_of, written
from tests.helpers.generators import COSTS, RULES, small_case

FORMATS = ("orlib", "mps", "lp", "dlx", "csv", "json")
PROBLEM = setpart.Problem({"a": ["x", "y"], "b": ["z"], "c": ["x", "y", "z"]}, [4, 3, 8])
PIECES = [*"ab07 ,;|:%*$\\\"'=+-@#([{}])<\t\n\r.é東", "\x1b[2J", "\u00a0", "\ufeff", "\u2028", "\0"]
PIECES += [
    "end",
    "RHS",
    "e1",
    "inf",
    "name",
    "cost",
    "items",
    "total",
    "np.int64(1)",
    "set()",
    "...",
]
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs links and permissions")


def holds(format, case):
    """Whether a format can hold a case, by the table in the manual."""
    plain = not (case.maximize or case.offset or case.min_sets or case.max_sets is not None)
    partition = plain and {*case.lower, *case.upper} == {1}
    return {
        "orlib": partition,
        "csv": partition and len({item for held in case.sets for item in held}) == case.num_items,
        "dlx": plain and all(case.sets),
    }.get(format, True)


@pytest.mark.parametrize("format", FORMATS)
def test_a_round_trip_keeps_every_solution_and_objective(format):
    kept = 0
    for seed in range(200):
        rule = RULES[seed % len(RULES)] if seed % 2 else "partition"
        case = small_case(seed, rule, COSTS[seed % len(COSTS)], max_items=5, max_sets=6)
        if not holds(format, case):
            with pytest.raises(setpart.InputError, match=f"the {format} format cannot hold"):
                written(case.problem(), format)
            continue
        again = read(written(case.problem(), format), f"a.{format}")
        assert again.costs.tolist() == case.costs
        assert solutions_of(again) == solutions_of(case.problem())
        if format == "json":
            assert everything(again) == everything(case.problem())
        kept += 1
    assert kept > 40


@pytest.mark.filterwarnings("ignore:.*nearly the same")
@pytest.mark.parametrize("format", FORMATS[1:])
def test_awkward_labels_come_back_as_they_were(format):
    rng, kept = random.Random(format), 0

    def labels(count):
        return sorted({"".join(rng.choices(PIECES, k=rng.randint(0, 3))) for _ in range(count)})

    for _ in range(300):
        items = labels(4)
        sets = {name: rng.sample(items, rng.randint(1, len(items))) for name in labels(2)}
        problem = setpart.Problem(sets)
        try:
            text = written(problem, format)
        except setpart.InputError:
            assert format == "csv"
            continue
        assert text.removeprefix("\ufeff").replace("\n", "").isprintable()
        again = read(text, f"a.{format}")
        assert limits_of(again) == limits_of(problem), text
        assert list(sets_of(again).values()) == list(sets_of(problem).values()), text
        assert format == "dlx" or list(again.names) == list(sets), text
        kept += 1
    assert kept > 60


def test_json_keeps_the_types_of_labels():
    problem = setpart.Problem({(1, "a"): [1, "1", 2.5, (0, (1,))], 7: [None], "7": []})
    assert repr(everything(read(written(problem, "json")))[1]) == repr(everything(problem)[1])
    assert everything(read(written(problem, "json"))) == everything(problem)


@pytest.mark.parametrize("format", ["mps", "lp", "dlx", "csv"])
def test_labels_that_would_merge_are_refused(format):
    with pytest.raises(setpart.InputError, match="two labels that are both spelled '1'"):
        written(setpart.Problem([[1], ["1"]]), format)


def test_no_cell_is_a_formula():
    sets = {name: [name] for name in ("=1+1", "+a", "-a", "@SUM(A1)", "a;=b", "'=c")}
    text = written(setpart.Problem(sets), "csv")
    for name, _, items in csv.reader(io.StringIO(text)):
        assert not name.startswith(tuple("=+-@")) and not items.startswith(tuple("=+-@"))
    assert sets_of(read(text)) == sets_of(setpart.Problem(sets))


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("a.txt", b"3 3\n"),
        ("a.MPS", b"NAME"),
        ("a.lp.gz", b"\x1f\x8b"),
        ("a.csv.bz2", b"BZh"),
        ("a.json.xz", b"\xfd7zXZ"),
    ],
)
def test_the_extension_chooses_the_format_and_the_compression(name, start, tmp_path):
    PROBLEM.write(tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)
    assert solutions_of(setpart.read(tmp_path / name)) == solutions_of(PROBLEM)


def test_an_open_file_needs_a_format_or_a_name(tmp_path):
    PROBLEM.write(data := io.BytesIO(), format="lp")
    with (tmp_path / "a.lp").open("w") as file:
        PROBLEM.write(file)
    assert data.getvalue().decode() == (tmp_path / "a.lp").read_text() == written(PROBLEM, "lp")
    with pytest.raises(setpart.InputError, match="the extension names no format"):
        PROBLEM.write(io.StringIO())
    with pytest.raises(setpart.InputError, match="format must be one of"):
        PROBLEM.write(io.StringIO(), format="xlsx")


def test_a_failure_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "a.csv").write_text("old")
    with pytest.raises(setpart.InputError):
        setpart.Problem([[1]], upper=None).write(path)
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match=r"No space.*a\.csv"):
        PROBLEM.write(path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@posix_only
def test_replacing_keeps_links_and_permissions(tmp_path):
    path, link = tmp_path / "a.lp", tmp_path / "link.lp"
    path.touch(0o600)
    link.symlink_to(path)
    PROBLEM.write(link)
    assert link.is_symlink()
    assert (path.read_text(), stat.S_IMODE(path.stat().st_mode)) == (written(PROBLEM, "lp"), 0o600)
