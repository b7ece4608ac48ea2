"""Ball arithmetic: precision, roots, and the exact decisions that rest on them."""
