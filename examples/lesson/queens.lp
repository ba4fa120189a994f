#const n=3.
1 { q(R,C) : C=1..n } 1 :- R=1..n.
:- q(R,C), q(S,C), R<S.
:- q(R,C), q(S,D), R<S, |R-S|=|C-D|.
