% Colour a graph, whose edges are edge/2, with k colours.

node(X) :- edge(X,_).
node(X) :- edge(_,X).

% Each node has exactly one colour.
1 { colour(X,1..k) } 1 :- node(X).

% The two ends of an edge have different colours.
:- edge(X,Y), colour(X,C), colour(Y,C).

#show colour/2.
