"""Poisson arrivals and any distribution of service: M/G/1 and its relatives."""
