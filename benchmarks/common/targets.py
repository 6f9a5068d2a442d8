"""The figures that the main benchmark is held to."""

# By family: the ratio to the fastest peer that is required, and the one that is aimed for.
RATIOS = {
    "crew-wide": (100, 300),
    "routes": (100, 300),
    "routes-hard": (10, 25),
    "puzzles": (30, 50),
    "subsets": (30, 100),
    "crew-tall": (5, 10),
    "drivers": (5, 10),
    "tracking": (5, 10),
    "cover": (2, 3),
    "mixed": (10, 30),
}

# The least that vector kernels gain over the portable ones on routes.
VECTOR_GAIN = 2.0
# The most that a max_sets which the optimum already meets may cost.
MAX_SETS_COST = 2.0
# The least that two threads gain on long solves of these families...
THREADS_GAIN = 1.6
THREADS_FAMILIES = ("routes-hard", "crew-tall")
LONG_SECONDS = 1.0
# ...and the most that they may cost on crew-wide.
THREADS_COST = 1.05
