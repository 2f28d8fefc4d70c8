"""Networks of stations, open and closed."""
