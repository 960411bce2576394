"""The parameters of an example's `run`, set from a command line."""

from paper_examples.parameters.options import add_set_option, words_of
from paper_examples.parameters.settings import Settings, settings_for

__all__ = ["Settings", "add_set_option", "settings_for", "words_of"]
