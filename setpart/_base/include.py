"""Finds the files that other extensions compile against."""

import os


def get_include() -> str:
    """The folder that holds setpart.h, setpart_capsule.h and setpart.pxd."""
    package = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    installed = os.path.join(package, "include")
    if os.path.isdir(installed):
        return installed
    # An editable install runs from the checkout.
    return os.path.join(os.path.dirname(package), "csrc", "include")
