"""The zone engine. It finds where a field exceeds a limit by subdividing space and bounding the field."""
