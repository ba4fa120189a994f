% Completes a magic square.
index(1..N) :- size(N).
number(1..N*N) :- size(N).
total(N*(N*N+1)/2) :- size(N).
1 { at(R,C,V) : number(V) } 1 :- index(R), index(C).
1 { at(R,C,V) : index(R), index(C) } 1 :- number(V).
:- given(R,C,V), not at(R,C,V).
line(row(R),R,C) :- index(R), index(C).
line(column(C),R,C) :- index(R), index(C).
line(falling,I,I) :- index(I).
line(rising,I,N+1-I) :- index(I), size(N).
:- line(L,_,_), total(T), not #sum { V,R,C : at(R,C,V), line(L,R,C) } = T.
