"""How far the inputs of a site that passes could be off, before a public place is over the limit."""
