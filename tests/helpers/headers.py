"""Reads the declarations out of the installed C headers, so that tests can compare them."""

import re
from pathlib import Path

import setpart

INCLUDE = Path(setpart.get_include())


def code_of(text):
    """C without comments or line continuations."""
    return re.sub(r"/\*.*?\*/|\\\n", " ", text, flags=re.DOTALL)


def installed():
    names = ("setpart.h", "setpart_capsule.h")
    return code_of("\n".join((INCLUDE / name).read_text(encoding="utf-8") for name in names))


def tidy(text):
    return " ".join(text.split())


def structs(code):
    """Each struct's fields, in order."""
    return {
        name: [tidy(field) for field in body.split(";")[:-1]]
        for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", code, re.DOTALL)
    }


def initialisers(code):
    """The values of each _INIT macro, in order."""
    return {
        name: [tidy(value) for value in body.split(",")]
        for name, body in re.findall(r"#define (\w+_INIT) +\{(.*)\}", code)
    }


def constants(code):
    """The value of each enumerator and of each macro that is a single word."""
    enumerators = re.findall(r"(SETPART_\w+) = (\d+)", code)
    return dict(enumerators + re.findall(r"#define (SETPART_\w+) +(\S+) *$", code, re.MULTILINE))


def functions(code):
    """Each function of setpart.h, written as the field of the table that should hold it."""
    found = re.findall(r"^(\w+) setpart_(\w+)(\(.*?\));", code, re.MULTILINE | re.DOTALL)
    return [tidy(f"{result} (*{name}){parameters}") for result, name, parameters in found]


def aliases(code):
    return {tidy(each) for each in re.findall(r"^typedef [^{;]*;", code, re.MULTILINE)}


def field_name(field):
    return re.search(r"\(\*(\w+)\)|(\w+)(?:\[\d+\])?$", field).group().strip("(*)").split("[")[0]
