"""Files in and out: one module a format, and `text`, which alone turns bytes into text."""

from tnformal.formats.evidence_files import load_evidence
from tnformal.formats.loading import load, load_rules
from tnformal.formats.saving import save

__all__ = ["load", "load_evidence", "load_rules", "save"]
