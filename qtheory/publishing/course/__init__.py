"""A lecturer's own course: starting one, checking it, and joining it with the textbook."""
