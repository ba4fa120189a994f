#const k = 3.
edge(a,b). edge(b,c). edge(c,a). edge(c,d).
