"""How far the inputs of a site that passes could change before a public place would exceed the limit."""
