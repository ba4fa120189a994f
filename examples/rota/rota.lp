% Each shift needs one person who has its skill and is not away on its day.
shift(Day,Skill) :- &csv["shifts.csv",day,skill](Day,Skill).
can(Name,Skill) :- &csv["staff.csv",name,skill](Name,Skill).

1 { works(Name,Day,Skill) : can(Name,Skill) } 1 :- shift(Day,Skill).
:- works(Name,Day,_), &csv["leave.csv",name,day](Name,Day).

#show works/3.
