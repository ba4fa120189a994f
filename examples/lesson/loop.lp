% Each generator can start the other, but only the mains can start the first.
{ mains; alarm }.
left :- mains.
left :- right.
right :- left.
:- not mains, not alarm.
:- alarm, not left.
