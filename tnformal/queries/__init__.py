"""What evidence and formulas mean, for any kind of model."""
