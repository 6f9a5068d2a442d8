"""What a solve gives back. It lies below the core, whose own `solve` makes a Result on Ctrl-C."""
