% Close as few roads as it takes to leave no round trip through all towns.
{ closed(X,Y) } :- road(X,Y).
arc(X,Y) :- road(X,Y), not closed(X,Y).
:- not &cautious[tour, town, arc](invalid).
#minimize { 1,X,Y : closed(X,Y) }.

town(a; b; c; d).
road(a,b; b,c; c,d; d,a; b,d; d,c; c,a).
#show closed/2.

#subprogram tour.
  in(X,Y) | out(X,Y) :- arc(X,Y).
  invalid :- in(X,Y), in(X,Z), Y != Z.
  invalid :- in(X,Z), in(Y,Z), X != Y.
  % Degrees alone would allow several separate cycles.
  reached(Y) :- in(a,Y).
  reached(Y) :- reached(X), in(X,Y).
  invalid :- town(X), not reached(X).
#end.
