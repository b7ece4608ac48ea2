"""The differential problem −y'' + q(x) y(a) = λy, y(0) = y(π) = 0."""
