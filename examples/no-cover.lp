% For which sizes K does no set of K nodes touch every edge?
too_few(K) :- K = 1..4, &cautious[cover, edge](not small(K)).

edge(a,b; b,c; c,d; d,e; e,a).
#show too_few/1.

#subprogram cover.
  { in(X); in(Y) } :- edge(X,Y).
  :- edge(X,Y), not in(X), not in(Y).
  small(K) :- K = 1..4, #count { X : in(X) } <= K.
#end.
