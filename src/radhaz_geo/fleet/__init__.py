"""The sites of a batch, and which of them are neighbours."""
