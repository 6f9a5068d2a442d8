"""The formats of published collections of problems: OR-Library, CSPLib and DLX."""
