"""Cells that a reader can edit and run on the page. docs/publishing.md says how the parts fit."""
