"""The standards that a site can be judged by, each in a file of its own. No other code names a regulator."""
