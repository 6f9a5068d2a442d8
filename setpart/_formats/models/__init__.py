"""Files that state a whole model: MPS, LP and JSON."""
