"""Improve orders with setups by beam searches, each through all or a stretch of one order.

A descent cannot leave an outline of batches, as every small step out of it costs a setup. A beam builds the
batches anew, with time priced so that it sees what each choice does to the jobs that are left.
"""

from dueline.methods.auto.beams.beamer import Beamer as Beamer
from dueline.methods.auto.beams.beamer import once as once
from dueline.methods.auto.beams.guesses import Guesser as Guesser
from dueline.methods.auto.beams.guide import Guide as Guide
from dueline.methods.auto.beams.long import by_beams as by_beams
from dueline.methods.auto.beams.view import View as View
