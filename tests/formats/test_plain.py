"""The OR-Library formats, CSPLib, DLX and JSON, and how a file's format is told."""

import io
import json
import random

import pytest

import setpart
from tests.helpers.files import everything, limits_of, read, refusal, rules_of, sets_of

ORLIB = "3 4\n5 2 1 2\n3 1 3\n9 3 1 2 3\n2.5 1 2\n"
COVER = "3 4\n5 3 9 2.5\n2 1 3\n3 1 3 4\n2 2 3\n"
CSPLIB = "3 4 2\n5 2 0 1\n3 1 2\n9 3 0 1 2\n2.5 1 1\n"
SETS = [(5, {1, 2}), (3, {3}), (9, {1, 2, 3}), (2.5, {2})]


@pytest.mark.parametrize("space", [" ", "\n", "\t", " \r\n  "])
def test_numeric_formats_are_told_apart_wherever_lines_break(space):
    partition, cover, drivers = (read(space.join(text.split())) for text in (ORLIB, COVER, CSPLIB))
    assert sets_of(partition) == dict(enumerate(SETS))
    assert set(limits_of(partition).values()) == {(1, 1)}
    assert sets_of(cover) == dict(enumerate(SETS, 1))
    assert set(limits_of(cover).values()) == {(1, None)}
    from_zero = [(cost, {item - 1 for item in items}) for cost, items in SETS]
    assert sets_of(drivers) == dict(enumerate(from_zero))


def test_the_third_number_of_csplib_is_no_rule():
    assert rules_of(read(CSPLIB.replace("3 4 2", "3 4 1")))["max_sets"] is None


def test_numbers_are_rounded_as_python_rounds_them():
    rng = random.Random(1)
    words = ["-0.1", "+7", ".5", "5.", "1E2", "4294967297", "9007199254740993", "1e-320"]
    for _ in range(3000):
        digits = str(rng.getrandbits(rng.randint(1, 80)))
        point = rng.randint(0, len(digits))
        words.append(f"{digits[:point]}.{digits[point:]}e{rng.randint(-30, 30)}")
    text = f"1 {len(words)}\n" + "".join(f"{word} 1 1\n" for word in words)
    assert read(text, format="orlib").costs.tolist() == list(map(float, words))


def test_two_readings_are_never_chosen_between_in_silence():
    text = "1 1\n5 1 1\n"
    assert "both orlib and orlib-cover; choose with format=" in refusal(text, "tiny.txt")
    assert limits_of(read(text, format="orlib-cover")) == {1: (1, None)}
    assert limits_of(read(text, "tiny.orlib")) == {1: (1, 1)}


@pytest.mark.parametrize("name", ["a.csv", "a.mps", "a.json", "a.xlsx", "a.dlx", "a"])
def test_content_outranks_a_wrong_extension(name):
    assert sets_of(read(ORLIB, name)) == dict(enumerate(SETS))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ORLIB.replace("1 2 3", "1 2 4"), "line 4: set 3 of 4 lists item 4, but items run from 1"),
        (ORLIB.replace("1 2 3", "1 2 2"), "line 4: set 3 of 4 lists item 2 twice"),
        (ORLIB.replace("1 2 3", "1 2 2.5"), "line 4: set 3 of 4 lists item 2.5"),
        (ORLIB.replace("9 3", "9 -3"), "line 4: set 3 of 4 cannot have -3 items"),
        (ORLIB.replace("9", "nan"), "line 4: 'nan' is not a number"),
        (ORLIB.replace("9", "1e999"), "line 4: the cost 1e999 is beyond the limit"),
        (ORLIB + "7 1 1\n", "line 6: numbers go on after the header's 4 sets"),
        (ORLIB[:-3], "line 5: the file is cut short in set 4 of 4"),
        (COVER.replace("2 2 3", "2 2 5"), "line 5: item 3 of 3 lists set 5"),
        (CSPLIB.replace("0 1 2", "0 1 3"), "line 4: set 3 of 4 lists item 3, but items run from 0"),
        ("Dear colleague\nthanks for the data\n", "line 1: the format is not recognised; name it"),
        (" \n", "line 1: the file is empty"),
    ],
)
def test_errors_name_the_file_and_the_line(text, message):
    assert refusal(text, "crew.txt").startswith(f"crew.txt, {message}")


def test_keywords_override_the_file():
    problem = read(ORLIB, costs=[1, 2, 3, 4], lower=0, upper={2: None}, max_sets=2, maximize=True)
    assert problem.costs.tolist() == [1, 2, 3, 4]
    assert limits_of(problem) == {1: (0, 1), 2: (0, None), 3: (0, 1)}
    assert rules_of(problem) == {"min_sets": 0, "max_sets": 2, "maximize": True, "offset": 0}
    wider = read(COVER, items=[4, 3, 2, 1])
    assert list(limits_of(wider).items()) == [(4, (1, 1)), *((k, (1, None)) for k in (3, 2, 1))]
    assert list(sets_of(wider).values()) == SETS


def test_bad_arguments_are_named(tmp_path):
    assert "format must be one of orlib," in refusal(ORLIB, format="txt")
    assert "item 3, which is not one of the items" in refusal(ORLIB, items=[1, 2])
    assert "is for tables" in refusal(ORLIB, columns={"cost": "km"})
    with pytest.raises(TypeError, match="maximise"):
        read(ORLIB, maximise=True)
    with pytest.raises(setpart.InputError, match="StringIO"):
        setpart.read(ORLIB)
    with pytest.raises(FileNotFoundError):
        setpart.read(tmp_path / "absent.txt")


def test_paths_and_open_files_of_either_mode_agree(tmp_path):
    path = tmp_path / "crew.txt"
    path.write_text(ORLIB)
    with path.open() as text, path.open("rb") as binary:
        for source in (path, str(path), bytes(path), text, binary, io.StringIO(ORLIB)):
            assert sets_of(setpart.read(source)) == dict(enumerate(SETS))
        assert not text.closed


def test_dlx_has_comments_counts_optional_items_and_costs():
    problem = read("| a comment\na 2:3|b 2|c | x\n\na b |7\n  | another\nb c x |-1.5\nc\n")
    assert limits_of(problem) == {"a": (1, 1), "b": (2, 3), "c": (2, 2), "x": (0, 1)}
    assert sets_of(problem) == {0: (7, {"a", "b"}), 1: (-1.5, {"b", "c", "x"}), 2: (0, {"c"})}


def test_dlx_without_costs_counts_sets_and_keeps_numbers_as_text():
    assert sets_of(read("1 2 007\n1 2\n007\n")) == {0: (1, {"1", "2"}), 1: (1, {"007"})}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a | x\na x:red\n", "line 2: 'x:red' gives an item a colour"),
        ("a b\na c\n", "line 2: item 'c' is not on the line of items"),
        ("a b\na b a\n", "line 2: the set holds item 'a' twice"),
        ("a b a\na\n", "line 1: item 'a' is listed twice"),
        ("a 3:2|b\na\n", "line 1: in '3:2|b', the lower count exceeds the upper"),
        ("a | b | c\na\n", "line 1: '|' is not an item"),
        ("a b\na |cheap\n", "line 2: '|cheap' is not a cost"),
        ("| only this\n", "line 1: the file has no line of items"),
    ],
)
def test_bad_dlx(text, message):
    assert refusal(text, "a.dlx").startswith(f"a.dlx, {message}")


@pytest.mark.parametrize(
    "arguments",
    [
        {"sets": [[1, 2], [3]]},
        {"sets": {"a": ["x", "y"], "b": ["z"]}, "costs": {"b": 1, "a": 2.5}, "upper": None},
        {"sets": [["x"], []], "items": ["y", "x"], "lower": {"y": 0}, "upper": [None, 2]},
        {"sets": [[1]], "min_sets": 1, "max_sets": 4, "maximize": True, "offset": -2},
    ],
)
def test_json_holds_the_arguments_of_a_problem(arguments):
    assert everything(read(json.dumps(arguments))) == everything(setpart.Problem(**arguments))


def test_json_spells_tuples_as_lists_and_numeric_keys_as_text():
    problem = read('{"sets": [[[0, 1], 7]], "upper": {"7": 3}}')
    assert limits_of(problem) == {(0, 1): (1, 1), 7: (1, 3)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"sets": [[1]],\n"cost": [1]}', "line 2: the key 'cost' is not one of"),
        ('{"sets": {\n"a": [1],\n"a": [2]}}', "line 3: the key 'a' is given twice"),
        ('{"sets": {\n"a": [1],\n"b": "xy"}}', "line 3: set 'b' must be a list"),
        ('{"sets": {\n"a": [1],\n"b": [2, 2]}}', "line 3: set 'b' holds item 2 twice"),
        ('{"sets": [[1]],\n"costs": [NaN]}', "line 2: costs holds nan"),
        ('{"sets": [[1]],\n"costs": [true]}', "line 2: costs holds True"),
        ('{"sets": [[1]],\n"maximize": "no"}', "line 2: maximize must be true or false"),
        ('{"sets": [[1]],\n"costs": [1', "line 2: the file is cut short"),
        ('{"sets": [[1]],\n}', "this is not JSON"),
        ('{"sets": [[' + "1" * 5000 + "]]}", "line 1: a number is too long"),
        ("[[1], [2]]", 'line 1: expected an object with the key "sets"'),
    ],
    ids=range(11),
)
def test_bad_json(text, message):
    assert message in refusal(text, "a.json")
