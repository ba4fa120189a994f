% The answer sets are the inconsistency reasons of the program p: rp/1 is present, and rm/1 is absent.
#defined domain/1.

% p may be given each atom of the domain. An even loop decides which, and (given,A) then supports A.
head(p,(give,A),(given,A)) :- domain(A).
bodyN(p,(give,A),(withheld,A)) :- domain(A).
head(p,(withhold,A),(withheld,A)) :- domain(A).
bodyN(p,(withhold,A),(given,A)) :- domain(A).
head(p,(input,A),A) :- domain(A).
bodyP(p,(input,A),(given,A)) :- domain(A).

% Guess a candidate. An input that does not match it counts as a failed guess, and every guess must fail.
rp(A) | rm(A) | rx(A) :- domain(A).
noAS(p) :- rp(A), false(p,(given,A)).
noAS(p) :- rm(A), true(p,(given,A)).
:- not noAS(p).

#show rp/1.
#show rm/1.
