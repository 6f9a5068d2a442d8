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
from ..._base.limits import Limit, Sparse, Table
from ..._base.per_set import DEFAULT_USES, PerSet
from ..._base.rules import OVERRIDES
from ..._base.text import exact_number, printable
from ..._linear.draft import UNLIMITED, Draft, Integers
from ..common import limits
from ..common.source import Source

# Takes sets and keywords as Problem does, with its checks and its messages.
Construct: TypeAlias = Callable[[Any, Mapping[str, Any]], Draft]

_KEYS = ("sets", *OVERRIDES, "names")
_LIMIT_KEYS = ("weights", "positions", "lower", "upper")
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
        key = "limits" if re.search(r"\b(in|of) limit ", str(error)) else key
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
    if content.get("limits") is not None:
        content["limits"] = _limits(content["limits"], len(sets))
    draft = construct(sets, content)
    if names is None:
        return draft
    names = _labels(names, "names", "names")
    if not len(set(names)) == len(names) == len(sets):
        raise _BadValueError("names must give each set a name of its own", "names")
    return dataclasses.replace(draft, names=names)


def _limits(content: Any, num_sets: int) -> dict[Hashable, Limit]:
    """Read an object by name or, for names that are not text, a list whose members hold theirs."""
    if isinstance(content, dict):
        return {name: _limit(fields, name, num_sets) for name, fields in content.items()}
    if not isinstance(content, list) or not all(
        isinstance(c, dict) and "name" in c for c in content
    ):
        raise _BadValueError(
            'limits must be an object, or a list of objects with a "name"', "limits"
        )
    names = _labels([fields.pop("name") for fields in content], "limits", "limits")
    if len(set(names)) < len(names):
        raise _BadValueError("limits must give each limit a name of its own", "limits")
    return {name: _limit(each, name, num_sets) for name, each in zip(names, content, strict=True)}


def _limit(fields: Any, name: Hashable, num_sets: int) -> Limit:
    what, path = f"limit {show(name)}", ("limits", str(name))
    if not isinstance(fields, dict) or not isinstance(fields.get("weights"), list | dict):
        raise _BadValueError(f'{what} must be an object with a list or object of "weights"', *path)
    if unknown := [key for key in fields if key not in _LIMIT_KEYS]:
        keys = ", ".join(_LIMIT_KEYS)
        raise _BadValueError(f"{what} has the key {show(unknown[0])}, not one of {keys}", *path)
    weights, lower, upper = fields["weights"], fields.get("lower"), fields.get("upper")
    for number in (*_values(weights), *(end for end in (lower, upper) if end is not None)):
        if not _is_number(number):
            raise _BadValueError(f"{what} holds {show(number)}, not a finite number", *path)
    if "positions" in fields:
        positions = fields["positions"]
        if not (
            isinstance(positions, list)
            and isinstance(weights, list)
            and all(type(j) is int and 0 <= j < num_sets for j in positions)
            and len(set(positions)) == len(positions) == len(weights)
        ):
            raise _BadValueError(f"{what} must list a different set's position per weight", *path)
        weights = Sparse(np.array(positions, np.intp), np.array(weights, np.float64), num_sets)
    return Limit(weights, lower=lower, upper=upper)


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
    divisible = content.get("divisible", False)
    flags = _values(divisible) if isinstance(divisible, list | dict) else [divisible]
    if not all(isinstance(flag, bool) for flag in flags):
        raise _BadValueError("divisible must hold true or false", "divisible")
    per_part = ("costs", "lower", "upper", "min_uses", "max_uses")
    open_ended = ("upper", "max_sets", "min_uses", "max_uses")
    for key in (*per_part, "min_sets", "max_sets", "offset"):
        value = content.get(key, 0)
        many = isinstance(value, list | dict) and key in per_part
        for number in _values(value) if many else [value]:
            if number is None and (key in open_ended or (key == "costs" and not many)):
                continue
            if not _is_number(number):
                raise _BadValueError(f"{key} holds {show(number)}, not a finite number", key)


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e308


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
    for key, default in DEFAULT_USES.items():
        if np.any(getattr(draft, key) != default):
            fields[key] = _per_set(getattr(draft, key))
    if draft.limits:
        fields["limits"] = _limits_text(draft.limits, draft.names)
    yield "{\n" + ",\n".join(f'  "{key}": {text}' for key, text in fields.items()) + "\n}\n"


def _per_set(values: PerSet) -> str:
    def spell(value: float) -> str:
        if isinstance(value, bool):
            return json.dumps(value)
        return "null" if math.isinf(value) else exact_number(value)

    if isinstance(values, np.ndarray):
        return f"[{', '.join(map(spell, values.tolist()))}]"
    return spell(values)


def _limits_text(table: Table, set_names: Sequence[Hashable]) -> str:
    """Give a line to each limit, with its weights by name where that is text, or by position."""
    by_name = all(isinstance(name, str) for name in set_names)
    keyed = all(isinstance(name, str) for name in table.names)
    lines = []
    for limit, name in enumerate(table.names):
        positions, values, size = table.row(limit)
        weights = list(map(exact_number, values.tolist()))
        parts = [] if keyed else [f'"name": {_dumped(name)}']
        for key, end in (("lower", table.lower[limit]), ("upper", table.upper[limit])):
            parts += [f'"{key}": {exact_number(end)}'] if math.isfinite(end) else []
        if by_name:
            keys = (_dumped(set_names[j]) + ": " for j in positions.tolist())
            parts.append(f'"weights": {{{", ".join(map(str.__add__, keys, weights))}}}')
        else:
            parts += [f'"positions": {positions.tolist()}'] if len(positions) < size else []
            parts.append(f'"weights": [{", ".join(weights)}]')
        lines.append((f"{_dumped(name)}: " if keyed else "") + f"{{{', '.join(parts)}}}")
    return _block("{}" if keyed else "[]", lines)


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
