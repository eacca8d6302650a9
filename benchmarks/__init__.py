"""Measures plans and speed; `python -m benchmarks --help` says how."""
