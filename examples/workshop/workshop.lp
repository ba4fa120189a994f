order(O,Arrives,Due) :- &csv["orders.csv",order,arrives,due](O,Arrives,Due).
task(O,K,Machine,Minutes) :- &csv["tasks.csv",order,step,machine,minutes](O,K,Machine,Minutes).

%! start(O,K): the start of step {K} of the {O}

%! The material for the {O} arrives at minute {Arrives}.
&diff { 0 - start(O,1) } <= -Arrives :- order(O,Arrives,_).

%! Step {K} of the {O} takes {Minutes} minutes.
&diff { start(O,K) - start(O,K+1) } <= -Minutes :- task(O,K,_,Minutes), task(O,K+1,_,_).

%! The {O} is due at minute {Due}, and step {K} takes {Minutes} minutes.
&diff { start(O,K) - 0 } <= Due - Minutes :- order(O,_,Due), task(O,K,_,Minutes).

% Of two tasks on one machine, one comes first
1 { before(O,K,P,L); before(P,L,O,K) } 1 :- task(O,K,Machine,_), task(P,L,Machine,_), (O,K) < (P,L).

%! The {Machine} is busy with the {O} for {Minutes} minutes.
&diff { start(O,K) - start(P,L) } <= -Minutes :- before(O,K,P,L), task(O,K,Machine,Minutes).

% The day ends after the last task
&diff { start(O,K) - end } <= -Minutes :- task(O,K,_,Minutes).

#show.
