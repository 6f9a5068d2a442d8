"""The most that a file may hold. Each is far above real problems, and is stated in the manual."""

MAX_BYTES = 2 << 30  # once unpacked; an MPS file of a million sets is under a third of this
# Real files unpack to some tens of times their size. These two stop a small one that would not.
MAX_PACKING_RATIO = 200
ALWAYS_UNPACKED_BYTES = 128 << 20
MAX_LINE_BYTES = 256 << 20  # JSON and the OR-Library formats may be a single line
MAX_NESTING = 32  # brackets within brackets, in JSON or in a cell
MAX_CELLS = 50_000_000  # in a workbook, whose empty cells take no room in the file
MAX_UNSEEN_ITEMS = 100_000  # by how much a header's count of items may exceed the file's numbers
MAX_XZ_MEMORY = 1 << 30  # an xz header chooses the size of its dictionary; `xz -9` needs 65 MiB


def most_unpacked(size: int) -> int:
    """Give the most that a compressed file or a workbook of a size may unpack to."""
    return max(ALWAYS_UNPACKED_BYTES, MAX_PACKING_RATIO * size)


def in_words(size: int) -> str:
    """Give a size in the largest unit that divides it."""
    for shift, unit in ((30, "GiB"), (20, "MiB")):
        if size % (1 << shift) == 0:
            return f"{size >> shift} {unit}"
    return f"{size} bytes"
