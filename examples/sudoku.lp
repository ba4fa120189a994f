% A sudoku in which one clue was copied wrongly. No two clues clash directly.
digit(N) :- N = 1..9.
box(R,C,(R-1)/3*3 + (C-1)/3) :- digit(R), digit(C).

1 { cell(R,C,N) : digit(N) } 1 :- digit(R), digit(C).
:- digit(R), digit(N), not 1 { cell(R,C,N) : digit(C) } 1.
:- digit(C), digit(N), not 1 { cell(R,C,N) : digit(R) } 1.
:- box(_,_,B), digit(N), not 1 { cell(R,C,N) : box(R,C,B) } 1.
:- clue(R,C,N), not cell(R,C,N).

#show cell/3.

% clue(Row, Column, Digit)
clue(1,1,9). clue(1,4,7). clue(1,5,8).
clue(2,1,3). clue(2,6,2).
clue(3,3,8). clue(3,7,1). clue(3,8,4). clue(3,9,5).
clue(4,1,1). clue(4,3,7). clue(4,5,2). clue(4,7,4). clue(4,8,3).
clue(5,1,4). clue(5,7,8). clue(5,8,5).
clue(6,1,2). clue(6,3,5). clue(6,4,1). clue(6,9,6).
clue(7,1,5). clue(7,3,3). clue(7,4,2). clue(7,5,7). clue(7,6,9).
clue(8,1,7). clue(8,2,2). clue(8,5,3). clue(8,6,8). clue(8,7,5).
clue(9,1,6). clue(9,2,8). clue(9,5,1). clue(9,6,4). clue(9,9,2).
