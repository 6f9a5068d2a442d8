"""Files to and from a plain record, with one module to a format. Nothing here knows Problem."""
