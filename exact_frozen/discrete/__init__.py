"""The grid problem, direct and inverse."""
