% The lab must be reachable from the hall, through doors that are open.
open(X,Y) :- door(X,Y), not locked(Y).
:- not &reach[open,hall](lab).

door(hall,stairs). door(stairs,lab). door(hall,lab).
locked(lab).
