"""Queues whose number present moves by one at a time, solved by the cut equations."""
