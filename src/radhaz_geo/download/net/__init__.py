"""Requests: where they may go, and what is done when they fail."""
