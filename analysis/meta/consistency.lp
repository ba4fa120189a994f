% M decides whether normal programs have answer sets, by saturation. Each program P comes as facts:
%   head(P,R,X), bodyP(P,R,X), bodyN(P,R,X)   rule R has the atom X in its head, positive or negative body
%   off(P,R)                                  rule R is left out; this may depend on the calling program
% If P has no answer set, noAS(P) holds. Otherwise it does not, and true(P,X) gives the answer sets of P,
% each perhaps several times.
#defined head/3. #defined bodyP/3. #defined bodyN/3. #defined off/2.

atom(P,X) :- head(P,_,X).
atom(P,X) :- bodyP(P,_,X).
atom(P,X) :- bodyN(P,_,X).

% Guess an interpretation.
true(P,X) | false(P,X) :- atom(P,X).

% Guess the order in which its atoms are derived. Only atoms on a common positive loop need one.
needs(P,X,Y) :- head(P,R,X), bodyP(P,R,Y).
reaches(P,X,Y) :- needs(P,X,Y).
reaches(P,X,Z) :- reaches(P,X,Y), needs(P,Y,Z).
loop(P,X,Y) :- reaches(P,X,Y), reaches(P,Y,X).
before(P,X,Y) | before(P,Y,X) :- loop(P,X,Y), X < Y, true(P,X), true(P,Y).
before(P,X,Z) :- before(P,X,Y), before(P,Y,Z).

% A rule cannot derive its head if it is not in the reduct, or needs an atom that is false or comes too late.
notApp(P,R) :- off(P,R).
notApp(P,R) :- bodyN(P,R,X), true(P,X).
notApp(P,R) :- bodyP(P,R,X), false(P,X).
notApp(P,R) :- head(P,R,X), bodyP(P,R,Y), before(P,X,Y).
notApp(P,R) :- head(P,R,X), bodyP(P,R,X).

% The guess fails if a true atom has no derivation, or if a rule is violated.
noAS(P) :- true(P,X); notApp(P,R) : head(P,R,X).
noAS(P) :- head(P,R,X), not off(P,R), false(P,X); true(P,Y) : bodyP(P,R,Y); false(P,Y) : bodyN(P,R,Y).

% Saturate a failed guess. The saturated model is minimal only if every guess fails.
true(P,X) :- noAS(P), atom(P,X).
false(P,X) :- noAS(P), atom(P,X).
before(P,X,Y) :- noAS(P), loop(P,X,Y).
