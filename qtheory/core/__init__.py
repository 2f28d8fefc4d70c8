"""Plumbing that every other part of the package shares. Standard library only."""
