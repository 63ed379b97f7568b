# The public interface. Type checkers read this list, and so does __init__.py.

from . import proofkit as proofkit
from . import strategies as strategies
from .budget.knapsack import Knapsack as Knapsack
from .budget.ledger import Decision as Decision
from .budget.replay import Outcome as Outcome
from .budget.replay import resume as resume
from .budget.replay import run as run
from .errors import AlgorithmError as AlgorithmError
from .errors import InputError as InputError
from .errors import OskeError as OskeError
from .errors import UndecidedError as UndecidedError
from .files.instances import read_instances as read_instances
from .files.tables import ReadOptions as ReadOptions
from .files.tables import read_table as read_table
from .game.players import Move as Move
from .game.ratios import ratio as ratio
from .inequalities.interface import where as where
from .offline import Optimum as Optimum
from .offline import optimum as optimum
from .paper.auditing import audit as audit
from .paper.reporting import plot as plot
from .paper.reporting import report as report
from .proving.measuring import Measurement as Measurement
from .proving.measuring import measure as measure
from .proving.proving import Claim as Claim
from .proving.proving import prove as prove
from .proving.solving.solver import Solution as Solution
from .proving.solving.solver import solve as solve
from .proving.verifying import Verification as Verification
from .proving.verifying import verify as verify
from .search.checking import Check as Check
from .search.checking import check as check
from .search.duels import Duel as Duel
from .search.duels import duel as duel
from .search.fuzzing.campaigns import FuzzResult as FuzzResult
from .search.fuzzing.campaigns import fuzz as fuzz

__version__: str
