"""Checks whether any value within the ranges that the readers state could make the verdict worse."""
