"""The laws that every site obeys, and the generator of the sites that they are tried on. See docs/laws.md."""
