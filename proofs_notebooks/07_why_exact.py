# %% [markdown]
# # 7. Why exact
#
# **NumPy finds the eigenvalues of a small matrix in microseconds. When is that not good enough?**

# %%
import tempfile

import matplotlib.pyplot as plt
import numpy as np
import sympy
from ipywidgets import FloatSlider, interact

import exact_frozen as ef

# %% [markdown]
# ## Eigenvalues collide
#
# Our matrices are not symmetric, so a real potential need not have real eigenvalues. Two beads, with $m = 1$ and
# $w = (0, c)$, have $D = \mu^2 + c - 1$, and so
#
# $$
# \mu = \pm\sqrt{1 - c}.
# $$
#
# As $c$ grows, the two approach each other, meet at $c = 1$, and leave the real line. The string does the same. Here
# are $\lambda_1$ and $\lambda_3$ for the constant potential $q = c$.

# %%
strengths = np.arange(0, 61) / 10
paths = np.array([ef.ContinuousProblem(c, "pi/2").eigenvalues(3, digits=8)[::2] for c in strengths], complex)
_, (real, imaginary) = plt.subplots(1, 2, figsize=(9, 3), layout="constrained")
real.plot(strengths, paths.real, ".", label=[r"$\lambda_1$", r"$\lambda_3$"])
imaginary.plot(strengths, paths.imag, ".")
real.set(xlabel="$c$", ylabel=r"Re $\lambda$")
imaginary.set(xlabel="$c$", ylabel=r"Im $\lambda$")
real.legend()
plt.show()

# %% [markdown]
# A search for sign changes on the real line misses the double eigenvalue, and both eigenvalues after it. The library
# *counts* the eigenvalues in the complex plane, so it knows when it has them all.


# %%
def plane(c=4.0):
    ef.plots.spectrum(ef.ContinuousProblem(round(c, 1), "pi/2").eigenvalues(6, digits=8)).set(ylim=(-8, 8))
    plt.show()


plane()

# %% [markdown]
# In a running notebook, move the slider through the collision.

# %%
_ = interact(plane, c=FloatSlider(4, min=-4, max=12, step=0.2, continuous_update=False))

# %% [markdown]
# ## Where floating point fails
#
# Near the collision, a change of $c$ by $\varepsilon$ moves $\mu$ by $\sqrt\varepsilon$. Where $k$ eigenvalues meet, it
# is $\varepsilon^{1/k}$. Doubles round at $\varepsilon \approx 10^{-16}$, so about $16/k$ digits are left. By lesson 2
# we can build a matrix of whole numbers whose only eigenvalue is $1$.

# %%
eightfold = ef.solve_inverse([1] * 8, m=1).problem()
eightfold.matrix()

# %%
in_doubles = np.linalg.eigvals(np.array(eightfold.matrix(), float))
ax = ef.plots.spectrum(eightfold.eigenvalues())
ax.plot(in_doubles.real, in_doubles.imag, "x", color="C3", label="NumPy")
ax.set(aspect=1)
ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
plt.show()

# %% [markdown]
# NumPy is not at fault: it returns the exact eigenvalues of a matrix very near ours. But nothing in its answer warns
# us. **Check** who is right, in whole numbers: $(A - 1)^8$ must vanish.

# %%
assert ((eightfold.matrix() - sympy.eye(8)) ** 8).is_zero_matrix
assert abs(in_doubles - 1).max() > 1e-4

# %% [markdown]
# ## Grading a solver
#
# *Fixtures* are cases with exact or proved answers. Hard ones are planted among them, and flagged. We make a set, solve
# it with NumPy, and count the correct digits.

# %%
with tempfile.TemporaryDirectory() as folder:
    ef.fixtures.make(folder, seed=1, kinds="discrete-direct")
    cases = ef.fixtures.load(folder)
    grades = ef.fixtures.grade(folder, {case.id: np.linalg.eigvals(case.matrix()) for case in cases})
    symmetric = ef.fixtures.grade(folder, {case.id: np.linalg.eigvalsh(case.matrix()) for case in cases})

least = {flag: min(row["least"], 16) for flag, row in grades.by_flag().items() if flag != "all"}
plt.figure(figsize=(6, 4), layout="constrained")
plt.barh(list(least), list(least.values()))
plt.gca().set(xlabel="correct digits in the worst case with this flag")
plt.show()

# %% [markdown]
# A case may have several flags. The worst one here has the eigenvalues $1, 2, \dots, 12$, which are far apart and still
# very sensitive. Its condition number warns of that:

# %%
{case.id: case.condition for case in cases if case.condition and case.condition > 1e6}

# %% [markdown]
# ## Exercises
#
# 1. `eigvalsh` assumes a symmetric matrix. We graded it above, as `symmetric`. Would the fixtures catch that mistake?
# 2. For $q = c(\sin x + \sin 3x)$ and $a = \pi/2$, put $y = \alpha\sin x + \beta\sin 3x$ into the equation. At which
#    $c$ do $\lambda_1$ and $\lambda_3$ collide?
# 3. Let the two beads have $c = 1 + 10^{-30}$. What does NumPy find, and what is true?
#
# ### Solutions
#
# **1.** Yes. On the typical case it has not even two digits, where `eigvals` has more than thirteen.

# %%
assert symmetric.by_flag()["all"]["median"] < 2
assert grades.by_flag()["all"]["median"] > 13

# %% [markdown]
# **2.** As $y(a) = \alpha - \beta$, the matrix for $(\alpha, \beta)$ has the rows $(1 + c, -c)$ and $(c, 9 - c)$. Its
# eigenvalues are $5 \pm \sqrt{16 - 8c}$, so they collide at $c = 2$.

# %%
ef.ContinuousProblem("2*(sin(x) + sin(3*x))", "pi/2").eigenvalues(3)

# %% [markdown]
# **3.** In doubles $c = 1$, so NumPy finds $0$ twice. The true eigenvalues are not even real.

# %%
ef.DiscreteProblem([0, "1 + 10^-30"], m=1).eigenvalues(digits=5)
