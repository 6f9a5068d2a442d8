"""Models from other libraries, on their way through the one translation."""
