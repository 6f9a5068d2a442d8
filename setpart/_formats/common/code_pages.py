"""Tells which Windows code page a file is in, by how much of it is everyday text in each.

A file does not say, so the reader always warns. A wrong choice misspells labels.
"""

from __future__ import annotations

import re

_SAMPLE_BYTES = 1 << 16
_LEAST_SHARE = 0.5  # of the bytes beyond ASCII, that the chosen page must account for
_MOSTLY_UTF8 = 0.75  # text in a code page is valid UTF-8 only here and there, by chance
_ASCII = bytes(range(128))
# Accents, currencies and quotes as UTF-8 spells them, which no Western text holds by chance.
_WESTERN_UTF8 = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\xbf]{2}")

_SIGNS = rb"\x84\x85\x91-\x97\x99\xa0\xa7\xa9\xab\xb0\xb5\xb7\xbb"  # alike in the one-byte pages


def _accents(letters: bytes) -> bytes:
    """Latin text has them alone or in pairs."""
    usual = rb"[\x80\x8a\x8c\x8e\x9a\x9e\xa3\xa5\xc0-\xff%b%b]" % (_SIGNS, letters)
    return rb"(%b{1,2}+)(?![\x80-\xff])|[\x80-\xff]++" % usual


def _words(capitals: bytes, small: bytes) -> bytes:
    """Other alphabets have whole words, in which no capital follows a small letter."""
    word = rb"(?<![A-Za-z])[%b]*+[%b]*+(?![A-Za-z%b])" % (capitals, small, capitals)
    return rb"([\x80\x88%b]|(?=[%b%b])%b)|[\x80-\xff]++" % (_SIGNS, capitals, small, word)


def _pairs(leads: bytes, trails: bytes) -> bytes:
    """East Asian pages put their common characters under a few first bytes."""
    return rb"([%b][%b])|[\x80-\xff].?" % (leads, trails)


# Each pattern captures what is usual and passes over the rest. Ties go to the earlier page.
_PAGES = {
    "1252": _accents(rb"\xa1\xaa\xb2\xb4\xba\xbd"),
    "1250": _accents(rb"\x8d\x8f\x9c\x9d\x9f\xaf\xb3\xb9\xbc\xbe\xbf"),
    "1251": _words(rb"\xa8\xaa\xaf\xb2\xc0-\xdf", rb"\xb3\xb8\xba\xbf\xe0-\xff"),
    "1253": _words(rb"\xa2\xb8-\xba\xbc\xbe\xbf\xc1-\xd9", rb"\xdc-\xfe"),
    "932": _pairs(rb"\x81-\x83\x88-\x98", rb"\x40-\xfc"),
    "949": _pairs(rb"\xa1\xa3\xb0-\xc8", rb"\xa1-\xfe"),
    "936": _pairs(rb"\xa1\xa3\xa8\xb0-\xd7", rb"\xa1-\xfe"),
    "950": _pairs(rb"\xa1\xa4-\xc6", rb"\x40-\x7e\xa1-\xfe"),
}


def decode(data: bytes) -> tuple[str, str] | None:
    """Give the text and the page's number for data that is not UTF-8, or None if none fits."""
    first = len(data) - len(data.lstrip(_ASCII))
    sample = data[max(first - 1, 0) : first + _SAMPLE_BYTES]
    total = _beyond_ascii(sample)
    if _beyond_ascii(sample.decode("utf-8", "ignore").encode()) >= _MOSTLY_UTF8 * total:
        return None
    usual = {
        page: _beyond_ascii(b"".join(re.findall(pattern, sample)))
        for page, pattern in _PAGES.items()
    }
    for page in sorted(usual, key=lambda page: -usual[page]):
        if usual[page] < _LEAST_SHARE * total:
            break
        if page in ("1252", "1250") and _WESTERN_UTF8.search(data):
            break  # part UTF-8 would spell one label in two ways
        try:
            return data.decode("cp" + page), page
        except UnicodeDecodeError:
            continue
    return None


def _beyond_ascii(data: bytes) -> int:
    return len(data.translate(None, _ASCII))
