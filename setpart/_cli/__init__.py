"""The `setpart` command. Every failure that a user can cause ends as one line on stderr."""

from __future__ import annotations

import warnings
from collections.abc import Sequence

from .._base.errors import InputError
from . import arguments, commands, console, listing, solve

_COMMANDS = {
    "solve": solve.run,
    "count": listing.count,
    "check": commands.check,
    "info": commands.info,
    "convert": commands.convert,
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and give its exit status."""
    try:
        options = arguments.parse(argv)
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: console.note(str(message))
            if getattr(options, "quiet", False):
                warnings.simplefilter("ignore")
            return _COMMANDS[options.command](options)
    except SystemExit as stop:  # after --help or --version
        console.emit("")
        return int(stop.code or 0)
    except KeyboardInterrupt:
        console.note("interrupted")
        return console.INTERRUPTED
    except InputError as error:
        console.note(str(error))
    except OSError as error:
        console.note(": ".join(filter(None, (error.filename, error.strerror or str(error)))))
    except MemoryError:
        console.note("there is not enough memory")
    return console.BAD_INPUT
