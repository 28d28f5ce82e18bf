"""Numerical methods. This package knows nothing of claims."""
