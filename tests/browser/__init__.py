"""The built book, opened in Chromium."""
