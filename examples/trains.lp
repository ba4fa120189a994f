% The towns within two hours by train. Only the rows that are needed are read from the database, which has
% the table train(origin, target, minutes). Run it with --plugin=examples/trains.py.
#const timetable = "examples/trains.sqlite".

arrive("Rome",0).
arrive(To,T+M) :- arrive(From,T), &trains[timetable,From](To,M), T+M <= 120.

#show.
#show Town : arrive(Town,_).
