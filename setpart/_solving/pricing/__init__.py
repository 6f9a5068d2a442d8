"""solve_by_pricing: optima over sets that are made on demand."""
