"""What every layer uses: errors, text, checked arrays, labels, keywords and pickling."""
