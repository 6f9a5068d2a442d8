"""Problem: how it is built, read, described and turned to and from a plain record."""
