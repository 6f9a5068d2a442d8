"""The figures that the main benchmark is held to."""

# By family: the ratio to the fastest peer that is required, and the one that is aimed for.
RATIOS = {
    "crew-wide": (100, 400),
    "routes": (100, 700),
    "routes-hard": (10, 50),
    "puzzles": (30, 400),
    "subsets": (30, 700),
    "crew-tall": (5, 40),
    "drivers": (5, 50),
    "tracking": (5, 50),
    "cover": (2, 20),
    "mixed": (10, 150),
}

# By family of models: the ratio that is required. Whatever a peer proves must be proved too...
MODEL_RATIOS = {
    "bases": 100,
    "staffing": 10,
    "location": 10,
    "side-rows": 5,
    "loads": 3,
    "conflicts": 10,
    "structure": 20,
    "elusive": 3,
}
# ...and, outside these families, in at most this multiple of the peer's time.
MODEL_SLOWDOWN = 2.0
ERRATIC_FAMILIES = ("elusive",)
# Both figures are eased by this factor when rows and variables are shuffled.
REORDERED_LEEWAY = 2.0
# The most that `stubborn` may be from the best known values, on average.
STUBBORN_DISTANCE = 0.01

# In these families the first solution comes within this share of the proof's time, or this soon.
EARLY_FAMILIES = ("routes-hard", "crew-tall")
EARLY_SHARE = 0.1
EARLY_SECONDS = 0.02
# By open problem: after so many seconds, the most that the objective may be.
OPEN_VALUES = {"ds": (60, 200), "t1722": (60, 120_000), "rail507": (10, 174)}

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
