%! duty(P,D): {P} is on duty on day {D}
day(1..3). person(ada; ben).

%! Someone must be on duty on day {D}.
1 { duty(P,D) : person(P) } 1 :- day(D).

% Nobody is on duty on two days in a row
:- duty(P,D), duty(P,D+1).

% Ben would like day 1 off
:~ duty(ben,1). [5]

% Ada would like day 3 off
:~ duty(ada,3). [2]

#show duty/2.
