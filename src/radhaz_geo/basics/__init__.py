"""What every layer may use: errors, caps, the wording of numbers, array types and small helpers."""
