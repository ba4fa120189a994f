staff(Name,Grade) :- &csv["staff.csv",name,grade](Name,Grade).
agreed(Name,Shifts,Nights) :- &csv["staff.csv",name,shifts,nights](Name,Shifts,Nights).
demand(Shift,People) :- &csv["demand.csv",shift,people](Shift,People).
day(1..28).

%! works(Name,Day,Shift): {Name} has the {Shift} shift on day {Day}

% Nobody has two shifts on one day
{ works(Name,Day,Shift) : demand(Shift,_) } 1 :- staff(Name,_), day(Day).

%! The {Shift} shift of day {Day} needs {People} people.
:- day(Day), demand(Shift,People), #count { Name : works(Name,Day,Shift) } != People.

% Each night has a senior nurse in charge
:- day(Day), #count { Name : works(Name,Day,"night"), staff(Name,"senior") } < 1.

% Nobody works more shifts than agreed
:- agreed(Name,Most,_), #count { Day : works(Name,Day,_) } > Most.

% Nobody works more nights than agreed
:- agreed(Name,_,Most), #count { Day : works(Name,Day,"night") } > Most.

%! {Name} is on leave on day {Day}.
:- works(Name,Day,_), &csv["leave.csv",name,day](Name,Day).

% A night is not followed by an early shift
:- works(Name,Day,"night"), works(Name,Day+1,"early").

%! {Name} would like day {Day} off.
:~ works(Name,Day,_), &csv["wishes.csv",name,day,weight](Name,Day,Weight). [Weight,Name,Day]

#show works/3.
