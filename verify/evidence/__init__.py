"""Witnesses and proofs as files, and their recheck."""
