"""The statements of the paper, and of this package, each with the check that gives its verdict."""
