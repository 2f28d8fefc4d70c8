"""Queueing models: a folder or file for each family, with the distributions that it gives."""
