"""Prints the requirements of setpart and one of its extras, a line each, for the Makefile."""

import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path


def expand(extra: str, extras: dict[str, list[str]]) -> Iterator[str]:
    for requirement in extras[extra]:
        if requirement.startswith("setpart["):
            for other in requirement.removeprefix("setpart[").removesuffix("]").split(","):
                yield from expand(other.strip(), extras)
        else:
            yield requirement


if __name__ == "__main__":
    project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
    needed = [*project["dependencies"], *expand(sys.argv[1], project["optional-dependencies"])]
    print("\n".join(needed))
