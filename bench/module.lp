% Usage: PROGRAM bench/module.lp 0 -q --outf=3, with clingo or with hexane --allow-scripts.
% Times the Python module, with only the calls that clingo 5.4 has too.
#script (python)
import sys
import time
from clingo import Control, Function, Number

COUNT = 100000

def enumerate_models():
    control = Control([str(COUNT)])
    control.add("base", [], "{ p(1..17) }.")
    control.ground([("base", [])])
    sizes = []
    control.solve(on_model=lambda model: sizes.append(len(model.symbols(shown=True))))
    assert len(sizes) == COUNT

def add_facts():
    control = Control([])
    with control.backend() as backend:
        for number in range(COUNT):
            backend.add_rule([backend.add_atom(Function("p", [Number(number)]))])
    assert len(control.symbolic_atoms) == COUNT

def main(_):
    for job in (enumerate_models, add_facts):
        seconds = []
        for _ in range(5):
            start = time.perf_counter()
            job()
            seconds.append(time.perf_counter() - start)
        print("%s\t%.3f s" % (job.__name__, sorted(seconds)[2]), file=sys.stderr)
#end.
