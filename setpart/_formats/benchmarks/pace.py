"""PACE 2025: `p hs vertices edges` (hitting set) or `p ds vertices edges` (dominating set).

Each vertex is a set of cost 1. The items are the edges, or for a dominating set the vertices.
"""

from __future__ import annotations

import re

import numpy as np

from ..._base.errors import counted, show
from ..._linear.draft import UNLIMITED, Draft, Integers, group
from ..common import _numbers, limits
from ..common.source import FileError, Source

_COMMENTS = rb"(?:\s*+c[^\n]*+\n)*+\s*+"
_START = re.compile(_COMMENTS + rb"p[ \t]++(hs|ds)[ \t]")
_HEADER = re.compile(_START.pattern + rb"[ \t]*+([0-9]{1,18})[ \t]++([0-9]{1,18})[ \t]*+(?=\n|$)")
_COMMENT = re.compile(rb"\n[ \t]*+c[^\n]*+")


def looks_like(source: Source) -> bool:
    """Tell whether the first line after the comments announces one of the two problems."""
    return _START.match(source.data) is not None


def read(source: Source) -> Draft:
    """Read the file. Sets go by the numbers of their vertices, and edges count from 1."""
    if not (header := _HEADER.match(source.data)):
        comments = re.match(_COMMENTS, source.data)
        line = source.line_at(comments.end() if comments else 0)
        raise source.error("expected p hs or p ds, with the numbers of vertices and edges", line)
    num_vertices, num_edges = int(header[2]), int(header[3])
    header_line = source.line_at(header.end())
    rest = _COMMENT.sub(b"\n", source.data[header.end() :])
    body = Source(source.name, b"\n" * (header_line - 1) + rest)
    vertices = _vertices(body, num_vertices, header_line)
    lines, edges = np.unique(_line_of_each_word(body), return_inverse=True)
    if len(lines) != num_edges:
        promise = f"the header promises {counted(num_edges, 'edge')}"
        raise source.error(f"{promise}, but the file has {len(lines):,}", header_line)
    if header[1] == b"hs":
        return _covering(vertices, edges, num_vertices, num_edges)
    if len(odd := np.flatnonzero(np.bincount(edges) != 2)):
        raise source.error("an edge of a graph has two vertices", int(lines[odd[0]]))
    everyone = np.arange(num_vertices)
    ends = vertices[0::2], vertices[1::2]
    sets, items = np.concatenate([everyone, *ends]), np.concatenate([everyone, *ends[::-1]])
    return _covering(sets, items, num_vertices, num_vertices)


def _vertices(body: Source, count: int, header_line: int) -> Integers:
    """Give each vertex that the edges list, from 0."""
    values, stray = body.numbers
    if stray >= 0:
        raise _not_a_vertex(body, len(values), count)
    if count > len(values) + limits.MAX_UNSEEN_ITEMS:
        held = f"the edges list only {len(values):,}; is the file cut short?"
        raise body.error(f"the header promises {count:,} vertices, but {held}", header_line)
    if len(bad := np.flatnonzero((values < 1) | (values > count) | (values != np.floor(values)))):
        raise _not_a_vertex(body, int(bad[0]), count)
    return values.astype(np.int64) - 1


def _not_a_vertex(body: Source, index: int, count: int) -> FileError:
    start, end = _numbers.find_word(body.data, index)
    word = show(body.data[start:end].decode())
    return body.error(f"{word} is not a vertex from 1 to {count}", body.line_at(start))


def _line_of_each_word(body: Source) -> Integers:
    text = np.frombuffer(body.data, np.uint8)
    starts = np.flatnonzero(np.diff((text > ord(" ")).view(np.int8), prepend=np.int8(0)) == 1)
    return np.searchsorted(np.flatnonzero(text == ord("\n")), starts) + 1


def _covering(sets: Integers, items: Integers, num_sets: int, num_items: int) -> Draft:
    """Make the problem from pairs, of which a loop or a repeated edge gives some twice."""
    sets, items = np.divmod(np.unique(sets * num_items + items), max(num_items, 1))
    starts, members = group(sets, items, num_sets)
    draft = Draft.partition(starts, members, None, range(1, num_items + 1), range(1, num_sets + 1))
    draft.upper[:] = UNLIMITED
    return draft
