"""The user's own files: taking them in, asking what the readers need to know, and naming them in the site file."""
