% Which pointer may point where, whatever the order of the statements.
points(P,X) :- address(P,X).
points(P,X) :- copy(P,Q), points(Q,X).
points(P,X) :- load(P,Q), points(Q,R), points(R,X).
points(R,X) :- store(P,Q), points(P,R), points(Q,X).
