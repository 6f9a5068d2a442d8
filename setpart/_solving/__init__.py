"""The calls that take a Problem to the core, and put its labels on what comes back."""
