% A ward needs one nurse on each night. Nobody works two nights in a row.
1 { works(N,D) : nurse(N) } 1 :- day(D).
:- works(N,D), away(N,D).
:- works(N,D), works(N,E), next(D,E).

nurse(ada; ben; cleo).
day(mon; tue; wed; thu; fri).
next(mon,tue; tue,wed; wed,thu; thu,fri).

away(ada,mon).
away(ada,wed).
away(ada,thu).
away(ben,tue).
away(ben,wed).
away(ben,thu).
away(cleo,fri).

#show works/2.
