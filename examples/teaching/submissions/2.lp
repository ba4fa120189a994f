vertex(V) :- edge(V,_).
vertex(V) :- edge(_,V).
{ colour(V,C) : C = 1..k } = 1 :- vertex(V).
:- colour(V,C), colour(W,C), edge(W,V).
