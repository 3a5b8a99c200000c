"""Plumbing that holds no physics: array types, Arrow values, and compiling kernels."""
