"""Real processes for tests, and what tests do with them."""
