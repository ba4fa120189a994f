{ in(X) } :- node(X).
:- in(X), in(Y), X < Y, not edge(X,Y).
:~ node(X), not in(X). [1,X]
