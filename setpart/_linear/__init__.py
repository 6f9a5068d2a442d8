"""A problem as a plain record, and the one translation from a linear model to that record."""
