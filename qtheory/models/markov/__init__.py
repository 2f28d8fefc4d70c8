"""Poisson arrivals and exponential servers: M/M/1 and its relatives."""
