"""Changes a site file and writes it, keeping its comments and its layout."""
