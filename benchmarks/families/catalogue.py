"""The families, at sizes chosen by the time of Kissat 4 and never by Tutti's."""
from collections.abc import Mapping

from . import (cardinality, cryptography, graphs, miters, model_checking, planning, programs,
               scheduling)
from .sets import Family

SAT, UNSAT = {"satisfiable": True}, {"satisfiable": False}

# These sizes take Kissat a few seconds.
TUNING = [
    Family("synthesis-miter", miters.synthesis_miter, {"width": 16},
           [{"lanes": 24, "stages": 2}, {"lanes": 8, "stages": 3}, {"lanes": 8, "stages": 4}]),
    Family("multiplier-miter", miters.multiplier_miter, {},
           [{"left": 8, "right": 7}, {"left": 10, "right": 6}]),
    Family("queue-chain", model_checking.queue_chain, {},
           [{"width": 16, "queues": 3, "slots": 8, "cycles": 10},
            {"width": 8, "queues": 4, "slots": 10, "cycles": 10},
            {"width": 32, "queues": 2, "slots": 6, "cycles": 8}]),
    Family("pipeline", model_checking.pipeline, {},
           [{"width": 32, "registers": 4, "cycles": 6}, {"width": 16, "registers": 8, "cycles": 6},
            {"width": 12, "registers": 4, "cycles": 7}]),
    Family("arbiter-tree", model_checking.arbiter_tree, {},
           [{"clients": 20, "cycles": 32}, {"clients": 32, "cycles": 26},
            {"clients": 64, "cycles": 18}]),
    Family("translation", programs.translation, {"stages": 2},
           [{"width": 15, "registers": 16}, {"width": 16, "registers": 12},
            {"width": 12, "registers": 24}]),
    Family("priority-queue", programs.priority_queue, {},
           [{"width": 16, "keys": 10, "unknown": 3, "capacity": 6},
            {"width": 8, "keys": 9, "unknown": 4, "capacity": 6},
            {"width": 12, "keys": 12, "unknown": 3, "capacity": 5}]),
    Family("factoring", programs.factoring, {}, [{"bits": 40}, {"bits": 41}]),
    Family("hash-preimage", cryptography.hash_preimage, {"rounds": 40, "unknown": 12}),
    Family("sliding-puzzle", planning.sliding_puzzle, {"side": 4},
           [{"moves": 32, "detours": 4, **UNSAT}, {"moves": 29, "detours": 5, **UNSAT},
            {"moves": 36, "detours": 5, **SAT}]),
    Family("path-finding", planning.path_finding, {"side": 17, "robots": 70, "steps": 20}),
    Family("job-shop", scheduling.job_shop, {"jobs": 24, "machines": 18, "deadline": 400}),
    Family("rostering", cardinality.rostering, {"nurses": 44, "days": 28}),
    Family("colouring", graphs.colouring, {},
           [{"vertices": 170, "edges": 1360, "colours": 5},
            {"vertices": 120, "edges": 1600, "colours": 7}]),
]

# These show whether a gain carries over to new kinds of formula, so nothing is tuned on them.
HELD_OUT = [
    Family("floating-point", programs.floating_point, {},
           [{"precision": 11, "degree": 1}, {"precision": 9, "degree": 2},
            {"precision": 8, "degree": 3}]),
    Family("stream-cipher", cryptography.stream_cipher, {},
           [{"guessed": 40, **UNSAT}, {"guessed": 39, **UNSAT}, {"guessed": 38, **SAT}]),
    Family("neural-network", cardinality.neural_network, {"radius": 2},
           [{"widths": (56, 26, 16), **UNSAT}, {"widths": (48, 24, 16, 12), **UNSAT},
            {"widths": (64, 28, 16), **SAT}]),
]

# The first draws of these took Kissat under 1 s or over 15 s.
REDRAWN = {"translation-2-1", "sliding-puzzle-2-1", "rostering-2-2"}

# One size for each family, which takes Kissat about a minute. Another draw can take ten times more
# or less, above all if it is satisfiable.
LONG: dict[str, Mapping[str, object]] = {
    "synthesis-miter": {"lanes": 24, "stages": 5},
    "multiplier-miter": {"left": 10, "right": 9},
    "queue-chain": {"width": 24, "queues": 3, "slots": 8, "cycles": 12},
    "pipeline": {"width": 48, "registers": 16, "cycles": 8},
    "arbiter-tree": {"clients": 48, "cycles": 60},
    "translation": {"width": 32, "registers": 28},
    "priority-queue": {"width": 16, "keys": 12, "unknown": 4, "capacity": 6},
    "factoring": {"bits": 49},
    "hash-preimage": {"unknown": 16},
    "sliding-puzzle": {"moves": 41, "detours": 6, **UNSAT},
    "path-finding": {"side": 20, "robots": 108, "steps": 25},
    "job-shop": {"jobs": 33, "machines": 26, "deadline": 620},
    "rostering": {"nurses": 100, "days": 56},
    "colouring": {"vertices": 216, "edges": 1728, "colours": 5},
    "floating-point": {"precision": 16, "degree": 2},
    "stream-cipher": {"guessed": 34, **UNSAT},
    "neural-network": {"widths": (84, 42, 28, 16), **UNSAT},
}


def long_form(family: Family) -> Family:
    return Family(family.name, family.make, {**family.common, **LONG[family.name]}, [{}])
