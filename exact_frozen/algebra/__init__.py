"""The ψ basis, cosine fields and coefficient rings. Everything here is exact."""
