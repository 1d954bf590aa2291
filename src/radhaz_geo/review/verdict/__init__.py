"""Findings in words, the assumptions, and the verdict that they add up to."""
