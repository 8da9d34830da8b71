"""What the theory says about weight vectors, without any data."""
