#const k = 2.
edge(a,b). edge(b,c).
