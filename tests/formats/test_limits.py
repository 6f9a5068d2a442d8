"""Compressed files, files that are cut short or lie, and the stated limits."""

import bz2
import gzip
import io
import lzma
import struct
import time
import tracemalloc
import zipfile
import zlib

import pytest

import setpart
from setpart._formats.common import limits
from tests.helpers.files import everything, outcome, read, refusal, written
from tests.helpers.processes import ROOT

PROBLEM = setpart.Problem({"a": ["x", "y"], "b": ["z"], "c": ["x", "y", "z"]}, [4, 3, 8])
PACKERS = {"gzip": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress}
TEXT = written(PROBLEM, "json").encode()


@pytest.mark.parametrize("kind", PACKERS)
def test_compression_is_told_from_the_content(kind):
    pack = PACKERS[kind]
    for data in (pack(TEXT), pack(TEXT[:20]) + pack(TEXT[20:]), gzip.compress(pack(TEXT))):
        assert everything(read(data, "no-hint")) == everything(PROBLEM)
    assert everything(read(TEXT, "unpacked-by-a-browser.json.gz")) == everything(PROBLEM)


@pytest.mark.parametrize("kind", PACKERS)
def test_damaged_compression_is_named(kind):
    data = PACKERS[kind](TEXT)
    for size in range(10, len(data)):
        assert refusal(data[:size], "a") == f"a: the {kind} data is cut short"
    middle = len(data) // 2
    assert f"the {kind} data is" in refusal(data[:middle] + b"\xff\x00" + data[middle + 2 :])


@pytest.mark.parametrize("format", ["orlib", "mps", "lp", "json"])
def test_no_start_of_a_file_passes_for_the_whole(format):
    text = written(PROBLEM, format).rstrip()
    for size in range(len(text)):
        assert refusal(text[:size], "a", format=format).startswith("a, line ")
    assert "cut short" in refusal(text[: text.rindex("\n")], "a")


@pytest.mark.parametrize(
    ("header", "noun"), [("3 2000000000", "sets"), ("2000000000 3", "items"), ("3 1e300", "sets")]
)
@pytest.mark.parametrize("format", ["orlib", "orlib-cover", "csplib"])
def test_a_header_that_lies_allocates_nothing(header, noun, format):
    tracemalloc.start()
    try:
        message = refusal(f"{header}\n5 1 1\n5 1 2\n", format=format)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert "line 1: the header promises" in message
    assert noun in message
    assert peak < 1 << 20


class Endless(io.RawIOBase):
    def __init__(self, piece):
        self.piece, self.given = piece, 0

    def read(self, size):
        self.given += size
        return self.piece * (size // len(self.piece))


@pytest.mark.parametrize(
    ("limit", "piece", "message"),
    [
        ("MAX_BYTES", b"1 1\n", "the content is larger than the limit of 8 MiB"),
        ("MAX_LINE_BYTES", b"1 1 ", "line 1: the line is longer than the limit of 8 MiB"),
    ],
)
def test_reading_stops_at_a_limit(limit, piece, message, monkeypatch):
    monkeypatch.setattr(limits, limit, 8 << 20)
    stream = Endless(piece)
    with pytest.raises(setpart.InputError, match=message):
        setpart.read(stream)
    assert stream.given <= 16 << 20


@pytest.mark.parametrize("kind", PACKERS)
def test_the_limit_is_on_the_unpacked_size(kind, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 1 << 20)
    assert "larger than the limit of 1 MiB" in refusal(PACKERS[kind](b"\n" * (1 << 18)) * 5)


@pytest.mark.parametrize("kind", PACKERS)
def test_a_small_file_cannot_unpack_without_end(kind, monkeypatch):
    data = PACKERS[kind](TEXT + b"\n" * (1 << 20))
    assert everything(read(data)) == everything(PROBLEM)
    monkeypatch.setattr(limits, "ALWAYS_UNPACKED_BYTES", 1 << 19)
    assert "unpacks to more than the limit of 200 times its size" in refusal(data)


def test_a_file_of_known_size_is_refused_before_it_is_read(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with path.open("rb") as file:
        for source in (path, file):
            with pytest.raises(setpart.InputError, match="larger than the limit of 2 GiB"):
                setpart.read(source)
        assert file.tell() == 0


def test_a_long_line_is_found_among_short_ones(monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINE_BYTES", 20)
    assert read("a b\na" + " " * 19 + "\nb\n").num_sets == 2
    assert "line 2: the line is longer" in refusal("a b\na" + " " * 20 + "\nb\n")


def test_an_xz_header_cannot_ask_for_a_huge_dictionary():
    data = bytearray(lzma.compress(TEXT))
    data[16] = 40  # the first block's dictionary, now 4 GiB
    data[20:24] = struct.pack("<I", zlib.crc32(data[12:20]))
    assert "Memory usage limit" in refusal(bytes(data))


@pytest.mark.parametrize("depth", [limits.MAX_NESTING + 1, 100_000])
def test_nesting_is_limited(depth):
    nested = "[" * depth + "1" + "]" * depth
    for text in ('{\n"sets": ' + nested + "}", f"name,items\na,{nested}\n"):
        message = refusal(text)
        assert "line 2" in message
        assert f"nested beyond the limit of {limits.MAX_NESTING}" in message
    assert read('{"sets": [["' + "[" * depth + '"]]}').num_items == 1


def test_a_cell_may_be_longer_than_the_csv_module_allows():
    items = " ".join(map(str, range(40_000)))
    assert read(f"name,items\nall,{items}\n").num_items == 40_000


def test_short_rows_under_a_wide_header_are_not_filled_out():
    size = 2000
    header = ",".join(["name", *(f"i{k}" for k in range(size))])
    text = header + "\n" + "".join(f"s{k},1\n" for k in range(size))
    tracemalloc.start()
    try:
        with pytest.warns(UserWarning, match="item 'i1' is in no set"):
            problem = read(text)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (problem.num_items, problem.num_sets) == (size, size)
    assert peak < size * size


def test_other_kinds_of_file_are_named():
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as opened:
        opened.writestr("routes.csv", "name,items\na,b\n")
    assert "a zip archive but not xlsx" in refusal(archive.getvalue())
    assert "an .xls or password-protected workbook" in refusal(b"\xd0\xcf\x11\xe0" + bytes(99))
    assert "not a text file" in refusal(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")


def test_the_manual_states_the_limits():
    page = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    sizes = (limits.MAX_BYTES, limits.MAX_LINE_BYTES, limits.MAX_XZ_MEMORY)
    counts = (
        limits.MAX_NESTING,
        limits.MAX_CELLS,
        limits.MAX_UNSEEN_ITEMS,
        limits.MAX_PACKING_RATIO,
    )
    for figure in (*map(limits.in_words, sizes), *(f"{count:,}" for count in counts)):
        assert f"| {figure} |" in page


@pytest.mark.parametrize(
    "table",
    [
        lambda size: "name,cost,items\n" + "".join(f"sum {k},{k},{k}\n" for k in range(size)),
        lambda size: "name," + "stops," * size + "\nz," + "2," * size + "\na,1" * size,
    ],
    ids=["rows called totals", "columns called items"],
)
def test_many_suspects_take_time_in_proportion(table):
    def seconds(size):
        start = time.process_time()
        outcome(table(size))
        return time.process_time() - start

    assert seconds(4000) < 20 * seconds(500) + 0.5
