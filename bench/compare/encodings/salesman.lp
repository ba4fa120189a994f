1 { go(X,Y) : distance(X,Y,_) } 1 :- distance(X,_,_).
:- distance(_,Y,_), not 1 { go(X,Y) } 1.
reached(Y) :- go(0,Y).
reached(Y) :- reached(X), go(X,Y).
:- distance(X,_,_), not reached(X).
:~ go(X,Y), distance(X,Y,D). [D,X]
