% The lengths at which a town can be reached from town 0, over the roads that are open.
{ open(X,Y) } :- road(X,Y,_).
reached(0,0).
reached(Y,D+L) :- reached(X,D), open(X,Y), road(X,Y,L), budget(B), D+L <= B.
