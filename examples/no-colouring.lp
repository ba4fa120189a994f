% Is there no way to colour the graph with three colours?
hopeless :- &cautious[colouring, edge](clash).

edge(a,b; a,c; a,d; b,c; b,d; c,d).
#show hopeless/0.

#subprogram colouring.
  node(X; Y) :- edge(X,Y).
  colour(X,red) | colour(X,green) | colour(X,blue) :- node(X).
  clash :- edge(X,Y), colour(X,C), colour(Y,C).
#end.
