"""Lower bounds and proofs for a shop."""

from typing import TYPE_CHECKING

from dueline.base.lazy import on_first_use

# Threads may be the first to import any of these modules, which is safe only if this one imports none.
if TYPE_CHECKING:
    from dueline.methods.lines.proving.cheap import cheap_bound
    from dueline.methods.lines.proving.classics import proved_by_rule
    from dueline.methods.lines.proving.steps import proof_steps
else:
    __getattr__, __dir__ = on_first_use(
        __name__, {"cheap": "cheap_bound", "classics": "proved_by_rule", "steps": "proof_steps"}
    )

__all__ = ["cheap_bound", "proof_steps", "proved_by_rule"]
