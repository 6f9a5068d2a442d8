"""What the cells of a matrix say: that a set holds an item, or that it does not."""

from __future__ import annotations

from collections.abc import Collection


def _each(text: str) -> frozenset[str]:
    return frozenset(text.split())


_ONES = _each("1 1.0 1,0 1.00 1,00 \uff11")
_WORDS = _each("y yes t true wahr vrai verdadero vero waar j ja oui si sí sì sim tak да истина 是")
_TICKS = _each("✓ ✔ ✅ ☑ ☒ 🗸 🗹 √")
_DOTS = _each("● • ⚫ ⬤ ■ ◼ ▪ █ ★ * +")
_LETTER_X = _each("x \u00d7 \u0445 \uff58")
_CROSSES = _each("✗ ✘ ✕ ✖ ❌ ❎")
_RINGS = _each("○ ◯ \u3007 ⭕")  # yes in Japan, and no beside a full one
_NO = {""} | _each("""
    0 0.0 0,0 0.00 0,00 - \u2013 \u2014 . \u00b7 ☐ □ n no f false falsch faux falso onwaar nein nee
    nej non não nie нет ложь 否 nan na n/a <na> none null
""")
_YES = _ONES | _WORDS | _TICKS | _DOTS | _LETTER_X | _CROSSES | _RINGS


def _plain(cell: str) -> str:
    return cell.casefold().rstrip("\ufe0e\ufe0f")  # which choose how an emoji is drawn


def is_mark(cell: str) -> bool:
    """Tell a cell that a matrix may hold, an empty one included."""
    return (plain := _plain(cell)) in _YES or plain in _NO


def is_yes(cell: str) -> bool:
    """Tell a cell that, with no other kind of mark beside it, means yes."""
    return _plain(cell) in _YES


def meanings(cells: Collection[str]) -> tuple[set[str], str | None]:
    """Give those of a matrix's different cells that mean yes, and one whose meaning is a guess.

    A cross means yes by itself, and no beside a tick.
    """
    kinds = set(map(_plain, cells))
    has_no = not kinds.isdisjoint(_NO)
    no: frozenset[str] = frozenset()
    guessed: frozenset[str] = frozenset()
    if kinds & _DOTS:
        no |= _RINGS
    if kinds & (_TICKS | _RINGS - no):
        no |= _CROSSES if has_no else _CROSSES | _LETTER_X
        guessed = _LETTER_X
    elif kinds & _CROSSES and kinds & (_YES - _CROSSES):
        guessed = _CROSSES
        no |= _CROSSES - (_CROSSES if kinds & _LETTER_X else frozenset())
    elif not has_no and len(kinds & _YES - no) > 1:
        guessed = _YES - _ONES
    yes = {cell for cell in cells if is_yes(cell) and _plain(cell) not in no}
    return yes, min((cell for cell in cells if _plain(cell) in guessed), default=None)
