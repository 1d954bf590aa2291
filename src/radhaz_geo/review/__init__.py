"""Findings, verdict, fences, signs and remedies."""
