1 { has(X,C) : colour(C) } 1 :- node(X).
:- edge(X,Y), has(X,C), has(Y,C).
