"""What the field means for the people at a site."""
