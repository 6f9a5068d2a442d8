"""Formats that are not read, but that people bring, so that a refusal can name them."""

from __future__ import annotations

import re

from .source import FileError, Source

_SAMPLE_BYTES = 1 << 20  # room for long comments
_COMMENTS = rb"(?:\s*+c(?:[ \t][^\n]*+)?\n)*+\s*+"
_C_COMMENTS = rb"(?:\s*+(?:/\*(?s:.*?)\*/|//[^\n]*+))*+\s*+"
_LITERALS = rb"(?:[ \t]++-?[1-9][0-9]*+)++[ \t]++0[ \t]*+(?:\n\s*+|$)"
_SOFT = rb"(?:[0-9]++" + _LITERALS + _COMMENTS + rb")"
_AS_MODEL = "write it as an LP, MPS or OPB file"
_SIGNS = [
    (_COMMENTS + rb"p\s++wcnf\s++[0-9]", f"a WCNF formula; {_AS_MODEL}"),
    (_COMMENTS + _SOFT + rb"*+h" + _LITERALS, f"a WCNF formula; {_AS_MODEL}"),
    (_COMMENTS + _SOFT + rb"{2,}+$", f"a WCNF formula; {_AS_MODEL}"),
    (_COMMENTS + rb"p\s++cnf\s++[0-9]", f"a DIMACS CNF formula; {_AS_MODEL}"),
    (
        _COMMENTS + rb"p\s++(?:edges?|col|clq|sp|max|min|asn|tw|td)\s++[0-9]++\s++[0-9]",
        "a DIMACS graph, which does not say what the sets are; list them in a table",
    ),
    (
        rb"(?:\s*+%[^\n]*+\n)*+\s*+goods\s++[0-9]++\s++bids\s++[0-9]",
        "a CATS auction; list its bids in a table, and use --pack --maximize",
    ),
    (
        _C_COMMENTS + rb"(?i:m(?:in|ax)(?:imi[sz]e)?)\s*+:[^;]*+;",
        "lp_solve's format, not CPLEX LP; convert it with lp_solve FILE -wfmps OUT.mps",
    ),
]


def refusal(source: Source) -> FileError | None:
    """Give the error for a file that starts as one of these formats does."""
    sample = source.data[:_SAMPLE_BYTES]
    for sign, what in _SIGNS:
        if re.match(sign, sample):
            return source.error(f"this looks like {what}", 1)
    return None
