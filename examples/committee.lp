% The paper's committee: choose people who do not clash, and who together have the competences it needs.
% Run it with --plugin=examples/committee.py.
member(P) v outsider(P) :- person(P).
:- member(P), member(Q), clash(P,Q).

has(C) :- &competences[member](C).
:- needed(C), not has(C).

person(alyson; jack; joe; sue).
clash(joe,sue). clash(alyson,jack). clash(alyson,joe).
needed(technical; financial).

#show member/1.
