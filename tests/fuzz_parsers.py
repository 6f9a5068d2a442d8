"""Fuzzes the Cython parsers under the sanitizers: `python tests/fuzz_parsers.py [SECONDS]`.

The parsers are compiled again by Clang, so that libFuzzer sees the branches of their C code. With
no SECONDS, each reader gets a fixed number of inputs. The seeds and words are those of fuzz.py.
"""

import contextlib
import importlib.util
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import fuzz

ROOT = fuzz.TESTS.parent
BUILT = ROOT / "build" / "fuzz-parsers"
PARSERS = sorted((ROOT / "setpart" / "_formats").rglob("*.pyx"))
READERS = ("mps", "lp", "orlib", "orlib-cover", "csplib", "pace")
SHARES = {"mps": 4, "lp": 4}  # of the time, as these have by far the most code
USUAL_RUNS = 4000

# Cython's own helpers shift negative numbers and call through cast pointers, so not all of UBSan.
SANITIZERS = "address,fuzzer-no-link,bounds,float-cast-overflow,signed-integer-overflow"
FLAGS = ["-O1", "-g1", "-w", "-shared", "-fPIC", f"-fsanitize={SANITIZERS}"]


def module_of(parser):
    return ".".join(parser.relative_to(ROOT).with_suffix("").parts)


def build(parser):
    source, library = (BUILT / (parser.stem + end) for end in (".c", ".so"))
    needed = [parser, Path(__file__), *(ROOT / "setpart" / "_formats").rglob("*.pxd")]
    if library.exists() and library.stat().st_mtime > max(path.stat().st_mtime for path in needed):
        return
    BUILT.mkdir(parents=True, exist_ok=True)
    cython = [sys.executable, "-m", "cython", "-I", ROOT, "--module-name", module_of(parser)]
    subprocess.run([*cython, parser, "-o", source], check=True)
    include = f"-I{sysconfig.get_path('include')}"
    objects = source.with_suffix(".o")
    subprocess.run(["clang", *FLAGS, include, "-c", source, "-o", objects], check=True)
    # Linked without the sanitizers, whose runtime is the one that atheris brings.
    subprocess.run(["clang", "-shared", objects, "-o", library], check=True)


def load_sanitized():
    """Puts the parsers in place of the usual ones, before any reader imports them."""
    for parser in PARSERS:
        name = module_of(parser)
        spec = importlib.util.spec_from_file_location(name, BUILT / f"{parser.stem}.so")
        sys.modules[name] = module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)


def child(reader, options):
    import atheris

    load_sanitized()
    from setpart import InputError
    from setpart._formats import detect
    from setpart._formats.common.source import Source
    from setpart._formats.tables.account import Request

    def one_input(data):
        # The parsers are promised valid UTF-8 with no NUL.
        text = data.replace(b"\0", b" ").decode(errors="replace").encode()
        with contextlib.suppress(InputError):
            detect.read(Source("<file>", text), reader, Request(), None)

    atheris.Setup([sys.argv[0], *options], one_input)
    atheris.Fuzz()


def main(seconds=None):
    for parser in PARSERS:
        build(parser)
    packages = Path(importlib.util.find_spec("atheris").origin).parent.parent
    environment = {
        "LD_PRELOAD": str(packages / "asan_with_fuzzer.so"),
        "ASAN_OPTIONS": "detect_leaks=0",  # Python does not free everything at its end
        "UBSAN_OPTIONS": "halt_on_error=1",
        "PYTHONMALLOC": "malloc",  # so that each bytes object has its own guard zones
    }
    shares = {reader: SHARES.get(reader, 1) for reader in READERS}
    for reader, share in shares.items():
        effort = f"-runs={USUAL_RUNS * share}"
        if seconds is not None:
            effort = f"-max_total_time={max(int(seconds) * share // sum(shares.values()), 1)}"
        log = fuzz.run_child([__file__, "--child", reader], reader, [effort], environment)
        if not (done := re.search(r"#(\d+)\s+DONE\s+cov: (\d+)", log)):
            sys.exit(f"{reader} gave no coverage:\n{log}")
        print(
            f"{reader}: {int(done[1]):,} inputs reached {done[2]} edges, with no fault", flush=True
        )


if __name__ == "__main__":
    if sys.argv[1:2] == ["--child"]:
        child(sys.argv[2], sys.argv[3:])
    else:
        main(*sys.argv[1:])
