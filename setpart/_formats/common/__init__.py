"""What every format uses: opening, decoding, scanning and writing files."""
