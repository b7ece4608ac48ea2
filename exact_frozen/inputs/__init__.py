"""Numbers, formulas and tables, read once at the border."""
