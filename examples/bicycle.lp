% A bicycle has one option for each part, and some options do not go together.
option(frame,(city;racing)).
option(tyres,(wide;narrow)).
option(extra,(none;rack;child_seat)).
clash(racing,wide). clash(narrow,child_seat).

#external wish(O) : option(_,O).

1 { has(O) : option(P,O) } 1 :- option(P,_).
:- clash(A,B), has(A), has(B).
:- wish(O), not has(O).
#show has/1.
