collect_ignore = ["record.py"]  # A script, for the checkout of a release.
