"""Runs a build, records it, and says what it did and whether another is needed."""
