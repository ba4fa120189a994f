% Places n queens so that none attacks another.
#const n=8.
1 { q(R,C) : C=1..n } 1 :- R=1..n.
:- q(R,C), q(S,C), R < S.
:- q(R,C), q(S,D), R < S, S-R = |C-D|.
