"""One short file for each exposure method: the density at a point, term by term."""
