% The paper's set guessing: a set and its complement must not both have members.
dom(1..20).
in(X) | out(X) :- dom(X).
someIn :- in(X).

rest(X) :- &diff[dom,in](X).
:- rest(X), someIn.
