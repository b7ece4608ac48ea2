"""Draw the README's figure. Run: python examples/recovery_figure.py"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import exact_frozen as ef

Q = "exp(sin(x))"

if __name__ == "__main__":
    spectrum = ef.ContinuousProblem(Q, "pi/2").eigenvalues(count=39, digits=50)
    fitted, paper = (ef.reconstruct(spectrum, symmetric=True, method=m) for m in ("legendre", "finite-difference"))
    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 3.6), layout="constrained")
    ef.plots.potential(fitted, Q, left).set(title=r"$q(x) = e^{\sin x}$ from 20 eigenvalues")
    nodes, values = np.array(paper.nodes, float), np.array(paper.values, float)
    left.plot(nodes, values, ".", color="C1", label="Algorithm 4.2")
    ef.plots.error(fitted, Q, right).set(title="Error", ylim=(1e-17, 10))
    right.plot(nodes, abs(values - np.exp(np.sin(nodes))), ".", color="C1", label="Algorithm 4.2")
    left.legend()
    right.legend(loc=(0.36, 0.46))
    figure.savefig(Path(__file__).parent.parent / "docs" / "recovery.png", dpi=110)
