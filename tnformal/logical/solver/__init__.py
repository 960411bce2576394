"""The fast routes of Section 5: propagation, search, and the reasons for a verdict."""
