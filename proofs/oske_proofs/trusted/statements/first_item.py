"""Shows that a theorem's assumption is met by some game with an item in it.

The steps of an induction do not show that. They start from any state that the invariant allows,
and the assumption might be met only in a state that no real game reaches.
"""

from dataclasses import dataclass
from typing import Any

from oske_proofs.trusted.kernel.systems import Constants, Steps, System, World
from oske_spec import rules
from oske_spec.bounds import Setting
from oske_spec.exact import Real

FIRST_ITEM = "a first item meets the assumption"


def can_come_first(setting: Setting[Any], bounds: Any, estimate: Real, size: Real) -> bool:
    item = setting.accuracy(0, estimate, bounds.delta)
    return estimate >= 0 and rules.legal(item, size) and setting.allows(bounds, item, size)


@dataclass(frozen=True)
class FirstItem(System):
    """A system whose only step reveals one item that meets the assumption.

    The step has no goal. The kernel demands a witness for every step, and that is the item sought.
    """

    setting: Setting[Any]

    @property
    def constants(self) -> Constants:
        return Constants(self.setting)

    def bounds(self, state: Any) -> Any:
        return state

    def start(self, world: World) -> Any:
        return self.constants.reached(world)

    def any(self, world: World) -> Any:
        return self.constants.reached(world)

    def steps(self) -> Steps:
        return {FIRST_ITEM: self._reveal}

    def _reveal(self, world: World, bounds: Any) -> Any:
        world.assume(self._can_come_first, bounds, world.real("estimate"), world.real("size"))
        return bounds

    def _can_come_first(self, bounds: Any, estimate: Real, size: Real) -> bool:
        return can_come_first(self.setting, bounds, estimate, size)
