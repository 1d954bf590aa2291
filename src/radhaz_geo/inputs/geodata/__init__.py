"""What all readers of geodata share: coordinate systems, datums and what they have read before."""
