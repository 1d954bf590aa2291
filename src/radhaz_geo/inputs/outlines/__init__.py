"""From a file's features to closed areas in site metres, for buildings, platforms and fences alike."""
