1 { colour(N,1..k) } 1 :- edge(N,_).
:- edge(N,M), colour(N,C), colour(M,C).
