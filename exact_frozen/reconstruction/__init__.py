"""The potential q(x) from finitely many eigenvalues of the differential problem."""
