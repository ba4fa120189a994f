% A small set of nodes that three colours cannot colour.
{ in(X) : node(X) } K :- size(K).
has(X,1) | has(X,2) | has(X,3) :- node(X).
clash :- edge(X,Y), in(X), in(Y), has(X,C), has(Y,C).
has(X,1..3) :- clash, node(X).
:- not clash.
