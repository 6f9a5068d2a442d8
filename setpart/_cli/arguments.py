"""The options of each command, and their help."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Callable, Sequence
from typing import NoReturn

import setpart

from .._base.errors import InputError
from .._formats.detect import FORMATS

_STATUSES = """\
exit status:
  0 with a solution, 1 with none, 2 for bad input or usage, 130 after Ctrl-C,
  3 if time ran out before count or solve --all was complete"""
_EXAMPLES = {
    "solve": """\
  setpart solve routes.csv
  setpart solve model.mps.gz --time-limit 60 -o best.json
  setpart solve shifts.xlsx --columns cost=hours --cover --plot shifts.png
  setpart solve routes.csv --all --cutoff 1200
  cat bids.csv | setpart solve - --pack --maximize --json""",
    "count": """\
  setpart count tiling.dlx
  setpart count routes.csv --cutoff 1200""",
    "check": """\
  setpart check routes.csv best.json
  echo 0 4 7 | setpart check routes.csv -""",
    "info": """\
  setpart info model.lp""",
    "convert": """\
  setpart convert routes.csv routes.mps
  setpart convert rail507.txt --cover rail507.lp.gz""",
}
_SUMMARIES = {
    "solve": "find the best selection of sets",
    "count": "count the solutions",
    "check": "check a solution, and give its objective",
    "info": "describe a problem without solving it",
    "convert": "write a problem in another format",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    """Read the command line."""
    firsts = "\n".join(examples.partition("\n")[0] for examples in _EXAMPLES.values())
    # No abbreviations: each one that worked would forbid a later option that starts the same way.
    parser = _Parser(
        prog="setpart",
        description="Choose the cheapest sets that cover every item exactly once.",
        epilog=f"examples:\n{firsts}\n\n{_STATUSES}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"setpart {setpart.__version__}")
    subparsers = parser.add_subparsers(dest="command", required=True, title="commands")
    commands = {
        name: subparsers.add_parser(
            name,
            help=summary,
            description=f"{summary.capitalize()}.",
            epilog=f"examples:\n{_EXAMPLES[name]}\n\n{_STATUSES}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        for name, summary in _SUMMARIES.items()
    }
    for name, command in commands.items():
        _add_problem(command, "IN" if name == "convert" else "FILE")
    _add_solving(commands["solve"])
    add = commands["count"].add_argument_group("counting").add_argument
    add("--time-limit", type=_amount, metavar="S", help="give up after S seconds of counting")
    add("--cutoff", type=_objective, metavar="X", help="only solutions no worse than X")
    commands["check"].add_argument(
        "solution", metavar="SOLUTION", help="what solve -o wrote, or positions of sets from 0"
    )
    commands["convert"].add_argument(
        "output",
        metavar="OUT",
        help="ends in .mps, .lp, .csv, .json, .dlx or .orlib (or .txt), and perhaps then .gz, .bz2"
        " or .xz; - is JSON on standard output",
    )
    return parser.parse_args(argv)


def _add_problem(command: argparse.ArgumentParser, metavar: str) -> None:
    command.add_argument("file", metavar=metavar, help="the problem, or - for standard input")
    add = command.add_argument_group("reading").add_argument
    add(
        "--format",
        choices=FORMATS,
        metavar="F",
        help=f"{', '.join(FORMATS)} (default: told from the content)",
    )
    add(
        "--columns",
        type=_columns,
        action="extend",
        metavar="MAP",
        help="a table's headers, as in name=tour,cost=km,items=towns; item= is for one item to a"
        " row, and cost= with no header makes each cost 1",
    )
    add("--sheet", metavar="NAME", help="a workbook's sheet (default: the one that holds sets)")
    rules = command.add_argument_group("rules, which override the file")
    either = rules.add_mutually_exclusive_group().add_argument
    either("--cover", action="store_true", help="items may be covered more than once")
    either("--pack", action="store_true", help="items may be left uncovered")
    add = rules.add_argument
    add("--maximize", action="store_true", help="find the greatest total, not the least")
    add("--min-sets", type=_whole(0), metavar="K", help="choose at least K sets")
    add("--max-sets", type=_whole(0), metavar="K", help="choose at most K sets")
    add("--max-uses", type=_uses, metavar="K", help="use each set at most K times; K may be 'any'")
    add(
        "--limit",
        type=_limit,
        action="append",
        metavar="RULE",
        help="a limit on the total of a table's column, as in 'hours<=400'; also >= and =",
    )


def _add_solving(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("solving").add_argument
    add("--time-limit", type=_amount, metavar="S", help="stop after S seconds of solving")
    add(
        "--gap",
        type=_amount,
        default=0.0,
        metavar="G",
        help="stop within G of the best: 0.01 is 1%%",
    )
    add("--threads", type=_whole(1), default=1, metavar="N", help="use N threads (default: 1)")
    add("--solutions", type=_whole(1), default=1, metavar="K", help="find the K best (default: 1)")
    add(
        "--method",
        choices=("auto", "network"),
        default="auto",
        metavar="M",
        help="auto (the default), or network for the published algorithm with nothing added",
    )
    add("--start", metavar="FILE", help="a known solution: what -o wrote, or positions from 0")
    add("--all", action="store_true", help="print a line of JSON for each solution, in any order")
    add("--cutoff", type=_objective, metavar="X", help="with --all, only those no worse than X")
    add = command.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object instead of the summary")
    add("-o", "--output", metavar="FILE", help="write the result as JSON, or as CSV to a .csv")
    add("--plot", metavar="FILE", help="draw progress and solution to a .png, .svg, .pdf or .jpg")
    add("--quiet", action="store_true", help="print no progress or warnings")


def _whole(least: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not re.fullmatch("[0-9]{1,18}", text.strip()) or int(text) < least:
            raise argparse.ArgumentTypeError(f"expected a whole number from {least}, not {text!r}")
        return int(text)

    return convert


def _uses(text: str) -> float:
    if text.strip().lower() == "any":
        return math.inf
    if not re.fullmatch("[0-9]{1,15}", text.strip()):
        raise argparse.ArgumentTypeError(f"expected a whole number from 0, or any, not {text!r}")
    return int(text)


def _limit(text: str) -> tuple[str, float, float]:
    """Give a header, and the least and the most that its total may be."""
    number = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
    if not (match := re.fullmatch(rf"(.*[^\s<>=!])\s*([<>=]?=)\s*({number})", text.strip())):
        expected = "a header, then <=, >= or =, and a number, in quotes as in 'hours<=400'"
        raise argparse.ArgumentTypeError(f"expected {expected}, not {text!r}")
    header, relation, end = match[1], match[2], float(match[3])
    return header, -math.inf if relation == "<=" else end, math.inf if relation == ">=" else end


def _amount(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not value >= 0:
        raise argparse.ArgumentTypeError(f"expected a number from 0, such as 0.5, not {text!r}")
    return value


def _objective(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if math.isnan(value):
        raise argparse.ArgumentTypeError(f"expected a number, not {text!r}")
    return value


def _columns(text: str) -> list[tuple[str, str]]:
    pairs = []
    for pair in re.split(r",(?=\s*\w+\s*=)", text):  # so that a header may hold a comma
        role, equals, header = pair.partition("=")
        if not equals:
            raise argparse.ArgumentTypeError(f"expected pairs such as cost=km, not {pair!r}")
        pairs.append((role.strip().lower(), header.strip()))
    return pairs
