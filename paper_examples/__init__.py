"""The paper's 25 examples. Each module's `run` takes the example's parameters and returns its checks."""
