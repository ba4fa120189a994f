% Completes a Latin square.
cell(R,C,V) :- given(R,C,V).
{ cell(R,C,V) } :- index(R), index(C), index(V), not given(R,C,_), not given(R,_,V), not given(_,C,V).
:- index(R), index(C), not 1 { cell(R,C,V) } 1.
:- index(R), index(V), not 1 { cell(R,C,V) } 1.
:- index(C), index(V), not 1 { cell(R,C,V) } 1.
