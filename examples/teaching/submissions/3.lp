node(N) :- edge(N,_).
node(N) :- edge(_,N).
1 { colour(N,C) } 1 :- node(N), C = 1..k.
:- edge(N,M), colour(N,C), colour(M,D), C != D.
