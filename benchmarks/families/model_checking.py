"""Bounded model checking: circuits unrolled from their initial state."""
from random import Random

from .formula import Instance
from .synthesis import LIBRARY, cut_by_cut, gate_by_gate

LOGIC = ("a & b", "a | b", "a ^ b", "a & ~b", "~(a | b)", "~(a ^ b)")


def queue_design(dice: Random, width: int, queues: int, slots: int) -> str:
    """Words leave a chain of queues, whose links stall at will, as they leave one long queue."""
    depths = [2] * queues
    for _ in range(slots - 2 * queues):
        depths[dice.randrange(queues)] += 1
    word = f"[{width - 1}:0]"
    lines = [f"module top(input clock, input [{queues}:0] go, input {word} data0, output wrong);",
             f"wire [{queues}:0] valid, ready; assign valid[0] = 1, ready[{queues}] = 1;",
             f"wire [{queues}:0] move = go & valid & ready; wire {word} expected; wire due;"]
    for n, depth in enumerate(depths):
        lines.append(f"wire {word} data{n + 1}; {dice.choice(('ring', 'shift'))}_queue "
                     f"#({width}, {depth}) queue{n}(clock, move[{n}], ready[{n}], data{n}, "
                     f"valid[{n + 1}], move[{n + 1}], data{n + 1});")
    lines += [f"ring_queue #({width}, {slots}) "
              f"model(clock, move[0], , data0, due, move[{queues}], expected);",
              f"assign wrong = valid[{queues}] && (!due || data{queues} != expected);",
              "endmodule\n"]
    return (LIBRARY / "queues.v").read_text() + "\n".join(lines)


def queue_chain(dice: Random, width: int, queues: int, slots: int, cycles: int) -> Instance:
    verilog = queue_design(dice, width, queues, slots)
    return cut_by_cut(verilog, f"frames -i -F {cycles}", satisfiable=False)


def pipeline_design(dice: Random, width: int, registers: int) -> str:
    """A pipelined processor with a random instruction set computes what its specification does."""
    shift = f"{dice.choice('ab')} {dice.choice(('<<', '>>'))} {dice.randrange(1, width // 2)}"
    units = dice.sample([f"a {dice.choice('+-')} b", shift, *dice.sample(LOGIC, 2)], 4)
    return f"""`define WIDTH {width}
        `define REGISTERS {registers}
        module alu(input [1:0] op, input [`WIDTH-1:0] a, b, output [`WIDTH-1:0] out);
          assign out = op[1] ? (op[0] ? {units[3]} : {units[2]})
                             : (op[0] ? {units[1]} : {units[0]});
        endmodule
        """ + (LIBRARY / "pipeline.v").read_text()


def pipeline(dice: Random, width: int, registers: int, cycles: int) -> Instance:
    verilog = pipeline_design(dice, width, registers)
    return gate_by_gate(verilog, f"frames -i -F {cycles}", satisfiable=False)


def arbiter_tree(dice: Random, clients: int, cycles: int) -> Instance:
    """No two clients of a random tree of arbiters hold the bus at once."""
    lines = [f"module top(input clock, input [{clients - 1}:0] busy, output clash);",
             f"wire [{2 * clients}:0] request, grant;"]
    lines += [f"client client{n}(clock, busy[{n}], request[{n}], grant[{n}]);"
              for n in range(clients)]
    orphans = dice.sample(range(clients), clients)
    node = clients
    while len(orphans) > 1:
        count = dice.randint(2, 5)
        children, orphans = orphans[:count], [*orphans[count:], node]
        requests, grants = ("{" + ", ".join(f"{wire}[{child}]" for child in children) + "}"
                            for wire in ("request", "grant"))
        lines.append(f"arbiter #({len(children)}, {dice.randrange(2)}) arbiter{node}(clock, "
                     f"{requests}, {grants}, request[{node}], grant[{node}]);")
        node += 1
    lines += [f"assign grant[{node - 1}] = request[{node - 1}];",
              f"wire [{clients - 1}:0] owners = request & grant;",
              "assign clash = |(owners & (owners - 1));", "endmodule\n"]
    verilog = (LIBRARY / "arbiters.v").read_text() + "\n".join(lines)
    return gate_by_gate(verilog, f"frames -i -F {cycles}", satisfiable=False)
