"""What to do about it: checks of fences, a proposal, signs, remedies and shares."""
