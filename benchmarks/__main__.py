"""Times setpart beside general solvers on a folder of problems or models, and checks answers."""

import argparse
import sys
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from benchmarks import peers
from benchmarks.common.folder import Entry, read_index
from benchmarks.race import machine, mixed, report
from benchmarks.race.measure import measure, peers_to_run
from benchmarks.race.record import MODEL_CAP, Record, Settings


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, help="holds index.csv and the problems that it lists")
    add("--family", nargs="+", default=["*"], help="only these families")
    add("--name", nargs="+", default=["*"], help="only these problems; * is a wildcard")
    mode = parser.add_mutually_exclusive_group().add_argument
    mode("--quick", action="store_true", help="run no peer, and use the listed times")
    mode("--listed", action="store_true", help="run only each problem's listed peer")
    add("--cap", type=float, metavar="S", help="seconds for each solve: 60, or 30 for models")
    add("--reorder", type=int, metavar="SEED", help="shuffle sets and items, or variables and rows")
    add("--kernels", action="store_true", help="also time each set of vector kernels")
    add("--threads", type=int, metavar="N", help="also time N threads")
    add("--max-sets", action="store_true", help="also time a max_sets that the optimum meets")
    add("--json", type=Path, metavar="FILE", help="save the results, after each problem")
    return parser


def _chosen(folder: Path, families: Sequence[str], names: Sequence[str]) -> list[Entry]:
    listed = read_index(folder)
    return [
        entry
        for entry in listed + mixed.derive(listed)
        if any(fnmatchcase(entry.family, family) for family in families)
        and any(fnmatchcase(entry.name, name) for name in names)
    ]


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns 1 if any solver failed or gave a wrong answer."""
    parser = _parser()
    options = parser.parse_args(arguments)
    try:
        entries = _chosen(options.folder, options.family, options.name)
    except (OSError, ValueError) as error:
        parser.error(str(error))
    if not entries:
        parser.error("no problem matches --family and --name")
    if entries[0].is_model and peers.version("highs") is None:
        parser.error("models are read by highspy, for the checks: pip install '.[bench]'")
    usual_cap = MODEL_CAP if entries[0].is_model else Settings.cap
    settings = Settings(
        peers="none" if options.quick else "listed" if options.listed else "all",
        cap=usual_cap if options.cap is None else options.cap,
        reorder=options.reorder,
        kernels=options.kernels,
        threads=options.threads,
        max_sets=options.max_sets,
    )
    needed = sorted({peer for entry in entries for peer in peers_to_run(entry, settings)})
    if missing := [peer for peer in needed if peers.version(peer) is None]:
        parser.error(
            f"cannot run {', '.join(missing)}: pip install '.[bench]' and put cbc on the PATH, "
            "or use --quick"
        )

    record = Record(settings, machine.describe(needed))
    for number, entry in enumerate(entries, 1):
        record.problems.append(measure(entry, settings))
        print(f"[{number}/{len(entries)}]", report.summary(record.problems[-1]), file=sys.stderr)
        if options.json:
            record.save(options.json)
    print(report.markdown(record))
    return 1 if record.faults() else 0


if __name__ == "__main__":
    sys.exit(main())
