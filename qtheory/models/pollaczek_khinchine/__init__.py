"""The laws that the Pollaczek-Khinchine transforms stand for, as numbers.

Readers reach them through the models. docs/accuracy.md describes the methods.
"""
