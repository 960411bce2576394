"""Hybrid Logic Networks as files of rules."""
