"""The fence review: checks of the fences, a proposal, signs, remedies, and the contribution of each source."""
