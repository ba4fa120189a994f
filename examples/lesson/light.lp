{ a; b; c }.
on :- c.
on :- lit.
lit :- on.
:- a, b.
:- a, not b.
:- not a, not on.
:- c, not a.
