"""The verdict that the findings lead to, with its conditions and assumptions."""
