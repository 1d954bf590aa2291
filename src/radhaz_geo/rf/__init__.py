"""The RF physics: limits, one antenna's study, pointing and the field. It knows nothing of files or maps."""
