% A small connected set of nodes that touches every other.
link(X,Y) :- edge(X,Y).
link(Y,X) :- edge(X,Y).
{ in(X) : node(X) } K :- size(K).
:- link(X,_), not in(X), not in(Y) : link(X,Y).
reached(X) :- in(X), not in(Y) : node(Y), Y < X.
reached(Y) :- reached(X), link(X,Y), in(Y).
:- in(X), not reached(X).
