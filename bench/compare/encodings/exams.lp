% No student has two exams at once, and few have two in a row.
1 { at(E,S) : slot(S) } 1 :- takes(_,E).
clash(E,F) :- takes(P,E), takes(P,F), E != F.
:- at(E,S), at(F,S), clash(E,F), E < F.
:~ at(E,S), at(F,S+1), clash(E,F). [1,E,F]
:- slot(S), 12 { at(E,S) }.
