"""Makes the published test vectors."""
