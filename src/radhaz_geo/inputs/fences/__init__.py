"""Fences: which outlines keep the public out, and which only may."""
