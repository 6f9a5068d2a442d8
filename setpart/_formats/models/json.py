"""A JSON object whose keys are the arguments of Problem. It holds every problem."""

from __future__ import annotations

import dataclasses
import json
import math
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from ..._base.errors import InputError, show
from ..._base.rules import OVERRIDES
from ..._base.text import exact_number, printable
from ..._linear.draft import UNLIMITED, Draft, Integers
from ..common import limits
from ..common.source import Source

# Takes sets and keywords as Problem does, with its checks and its messages.
Construct: TypeAlias = Callable[[Any, Mapping[str, Any]], Draft]

_KEYS = ("sets", *OVERRIDES, "names")
_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


class _BadValueError(ValueError):
    """A fault, and the keys that lead to it."""

    def __init__(self, message: str, *path: str) -> None:
        super().__init__(message)
        self.path = path


def looks_like(source: Source) -> bool:
    """Tell whether the file starts an object or a list."""
    return re.match(rb'\s*(\{\s*["}]|\[\s*[\[{])', source.data) is not None


def parse(source: Source) -> Any:
    """Read JSON, refusing a key that is given twice and nesting beyond the limit."""
    bare = _STRING.sub(b"", source.data)
    brackets = np.frombuffer(bare.translate(None, _NOT_BRACKETS), np.int8)
    depths = np.cumsum((brackets & 2) - 1, dtype=np.int32)  # that bit is set in [ and { alone
    if len(deep := np.flatnonzero(depths > limits.MAX_NESTING)[:1]):
        places = np.flatnonzero(np.isin(np.frombuffer(bare, np.uint8), list(b"[]{}")))
        line = bare.count(b"\n", 0, places[deep[0]]) + 1
        raise source.error(f"brackets are nested beyond the limit of {limits.MAX_NESTING}", line)
    try:
        return json.loads(source.data.decode(), object_pairs_hook=_unique)
    except json.JSONDecodeError as error:
        if "Unterminated" in error.msg or not error.doc[error.pos :].strip():
            raise source.error("the file is cut short", source.last_line()) from None
        cell = f"column {error.colno}"
        raise source.error(f"this is not JSON: {error.msg}", error.lineno, cell) from None
    except _BadValueError as error:
        raise source.error(str(error), _line_of(source, error.path)) from None
    except ValueError:  # Python's limit on the digits of an integer
        long = re.search(rb"[0-9]{600}", source.data)
        raise source.error("a number is too long", long and source.line_at(long.start())) from None


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(mapping := dict(pairs)) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise _BadValueError(f"the key {show(key)} is given twice", key, key)
    return mapping


def _line_of(source: Source, path: Sequence[str]) -> int:
    """Find the line of each key in turn. The parser keeps no places, so this searches the text."""
    position = 0
    for key in path:
        spellings = {json.dumps(key), json.dumps(key, ensure_ascii=False)}
        pattern = "|".join(map(re.escape, spellings)).encode(errors="replace")
        if match := re.compile(rb"(?:%b)\s*:" % pattern).search(source.data, position):
            position = match.end()
    return source.line_at(position)


def read(source: Source, construct: Construct) -> Draft:
    """Read the file. A list where a label belongs is a tuple."""
    content = parse(source)
    try:
        return _to_draft(content, construct)
    except _BadValueError as error:
        raise source.error(str(error), _line_of(source, error.path)) from None
    except InputError as error:
        # Problem's messages name the argument, or else the set, that is at fault.
        key = next((key for key in _KEYS[1:] if str(error).startswith(key.rstrip("s"))), "sets")
        named = re.search(r"set '([^'\\]*)'", str(error), re.IGNORECASE)
        raise source.error(
            str(error), _line_of(source, [key, *(named.groups() if named else ())])
        ) from None


def _to_draft(content: Any, construct: Construct) -> Draft:
    if not isinstance(content, dict) or "sets" not in content:
        raise _BadValueError('expected an object with the key "sets"')
    for key in content:
        if key not in _KEYS:
            raise _BadValueError(f"the key {show(key)} is not one of {', '.join(_KEYS)}", key)
    names, sets = content.pop("names", None), content.pop("sets")
    if isinstance(sets, dict) and names is None:
        sets = {
            name: _labels(held, f"set {show(name)}", "sets", name) for name, held in sets.items()
        }
    elif isinstance(sets, list):
        sets = [_labels(held, f"set {place}", "sets") for place, held in enumerate(sets)]
    else:
        raise _BadValueError("sets must be a list or, if there are no names, an object", "sets")
    if content.get("items") is not None:
        content["items"] = _labels(content["items"], "items", "items")
    _check_numbers(content)
    for key in ("lower", "upper"):
        if isinstance(content.get(key), dict):  # whose keys are text even where items are numbers
            lists = [content["items"]] if content.get("items") else _values(sets)
            items = {item for held in lists for item in held}
            spelled = {str(item): item for item in items if isinstance(item, int | float)}
            counts = content[key].items()
            content[key] = {k if k in items else spelled.get(k, k): n for k, n in counts}
    draft = construct(sets, content)
    if names is None:
        return draft
    names = _labels(names, "names", "names")
    if not len(set(names)) == len(names) == len(sets):
        raise _BadValueError("names must give each set a name of its own", "names")
    return dataclasses.replace(draft, names=names)


def _values(content: Any) -> Any:
    return content.values() if isinstance(content, dict) else content


def _labels(content: Any, what: str, *path: str) -> list[Hashable]:
    if not isinstance(content, list):
        raise _BadValueError(f"{what} must be a list, not {show(content)}", *path)
    if set(map(type, content)) <= {str, int}:
        return content
    labels: list[Hashable] = []
    for label in content:
        if isinstance(label, dict) or (isinstance(label, float) and not math.isfinite(label)):
            raise _BadValueError(f"{what} holds {show(label)}, which cannot be a label", *path)
        labels.append(tuple(_labels(label, what, *path)) if isinstance(label, list) else label)
    return labels


def _check_numbers(content: dict[str, Any]) -> None:
    """Refuse what Python would quietly take for a number or a truth value."""
    if not isinstance(content.get("maximize", False), bool):
        raise _BadValueError("maximize must be true or false", "maximize")
    for key in ("costs", "lower", "upper", "min_sets", "max_sets", "offset"):
        value = content.get(key, 0)
        many = isinstance(value, list | dict) and key in ("costs", "lower", "upper")
        for number in _values(value) if many else [value]:
            if number is None and (key in ("upper", "max_sets") or (key == "costs" and not many)):
                continue
            if type(number) not in (int, float) or not abs(number) < 1e308:
                raise _BadValueError(f"{key} holds {show(number)}, not a finite number", key)


def write(draft: Draft) -> Iterator[str]:
    """Give the lines of the file, with a set to each."""
    items = [_dumped(item) for item in draft.items]
    lists = [f"[{', '.join(held)}]" for held in draft.sets_of(items)]
    costs = list(map(exact_number, draft.costs.tolist()))
    fields = {"items": f"[{', '.join(items)}]"}
    if lists and all(isinstance(name, str) for name in draft.names):
        keys = [_dumped(name) + ": " for name in draft.names]
        fields["sets"] = _block("{}", list(map(str.__add__, keys, lists)))
        fields["costs"] = _block("{}", list(map(str.__add__, keys, costs)))
    else:
        if not draft.is_unnamed():  # the keys of an object can only be text
            fields["names"] = _block("[]", list(map(_dumped, draft.names)))
        fields["sets"] = _block("[]", lists)
        fields["costs"] = f"[{', '.join(costs)}]"
    rules = {
        "lower": (_counts(draft.lower), 1),
        "upper": (_counts(draft.upper), 1),
        "min_sets": (draft.min_sets, 0),
        "max_sets": (draft.max_sets, None),
        "maximize": (draft.maximize, False),
        "offset": (draft.offset, 0),
    }
    fields |= {key: json.dumps(value) for key, (value, usual) in rules.items() if value != usual}
    yield "{\n" + ",\n".join(f'  "{key}": {text}' for key, text in fields.items()) + "\n}\n"


def _block(brackets: str, lines: list[str]) -> str:
    inside = "\n    " + ",\n    ".join(lines) + "\n  " if lines else ""
    return brackets[0] + inside + brackets[1]


def _counts(counts: Integers) -> int | list[int | None] | None:
    values = [None if count == UNLIMITED else count for count in counts.tolist()]
    return values if len(set(values)) > 1 else values[0] if values else 1


def _dumped(label: Hashable) -> str:
    try:
        text = json.dumps(label, ensure_ascii=False, allow_nan=False, default=_plain)
        return text if text.isprintable() else json.dumps(label, default=_plain)
    except (TypeError, ValueError):
        raise InputError(
            f"JSON cannot hold the label {printable(show(label))}: only text, numbers and tuples"
        ) from None


def _plain(value: object) -> object:
    if isinstance(value, np.integer | np.floating | np.bool_):
        return value.item()
    raise TypeError
