% Slides the tiles into order. Tile 0 is the gap.
cell((R,C)) :- side(N), R = 0..N-1, C = 0..N-1.
near((R,C),(S,D)) :- cell((R,C)), cell((S,D)), |R-S| + |C-D| = 1.
1 { at(T,X,0) : cell(X) } 1 :- step(T).
:- at(T,X,0), step(T), not at(T-1,Y,0) : near(X,Y).
at(T,X,P) :- at(T-1,X,P), P > 0, not at(T,X,0), step(T).
at(T,X,P) :- at(T-1,X,0), near(X,Y), at(T,Y,0), at(T-1,Y,P), P > 0.
:- step(T), not step(T+1), side(N), cell((R,C)), not at(T,(R,C),R*N+C).
