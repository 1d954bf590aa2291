"""The findings of an assessment: places over a limit, items to verify, and notes. Each kind has a module."""
