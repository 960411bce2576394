"""Each module here defines one `JUDGE`, and is found by its place."""
