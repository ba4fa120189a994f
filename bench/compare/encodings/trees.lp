% Spanning trees, by each node's parent.
1 { parent(X,Y) : edge(X,Y); parent(X,Y) : edge(Y,X) } 1 :- node(X), X > 1.
rooted(1).
rooted(X) :- parent(X,Y), rooted(Y).
:- node(X), not rooted(X).
