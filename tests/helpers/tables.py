"""One problem as each of the three kinds of table."""

SETS = {
    "early": (1204.5, {"AMS-LHR", "007"}),
    "café": (3, {"Köln"}),
    "long": (25000, {"AMS-LHR", "007", "Köln"}),
}
LAYOUTS = {
    "lists": [
        ["name", "cost", "items"],
        ["early", 1204.5, "AMS-LHR 007"],
        ["café", 3, "Köln"],
        ["long", 25000, "AMS-LHR 007 Köln"],
    ],
    "pairs": [["set", "cost", "item"]]
    + [[name, cost, item] for name, (cost, items) in SETS.items() for item in sorted(items)],
    "matrix": [
        ["name", "cost", "AMS-LHR", "007", "Köln"],
        ["early", 1204.5, "1", "1", "0"],
        ["café", 3, "0", "", "x"],
        ["long", 25000, "1", "X", "1"],
    ],
}
