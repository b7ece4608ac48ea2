from . import plots as plots
from .continuous.problem import ContinuousProblem as ContinuousProblem
from .discrete.inverse import solve_inverse as solve_inverse
from .discrete.problem import DiscreteProblem as DiscreteProblem
from .discrete.problem import psi as psi
from .discrete.solution import InverseSolution as InverseSolution
from .discrete.uniqueness import is_determined as is_determined
from .errors import ExactFrozenError as ExactFrozenError
from .errors import InputError as InputError
from .errors import LimitError as LimitError
from .errors import NoSolutionError as NoSolutionError
from .errors import PrecisionError as PrecisionError
from .inputs.files.table import read_table as read_table
from .inputs.symbols import lam as lam
from .inputs.symbols import mu as mu
from .inputs.symbols import rho as rho
from .inputs.symbols import x as x
from .reconstruction.difference import correction_term as correction_term
from .reconstruction.experiment import tables as tables
from .reconstruction.recover import reconstruct as reconstruct
from .reconstruction.result import Reconstruction as Reconstruction
from .spectrum import Spectrum as Spectrum

__version__: str
