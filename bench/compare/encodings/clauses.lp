% Propositional satisfiability.
{ true(V) } :- literal(_,V,_).
:- literal(C,_,_), not true(V) : literal(C,V,1); true(V) : literal(C,V,0).
