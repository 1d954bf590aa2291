"""Single values as people type them: numbers, quantities with units, and coordinates."""
