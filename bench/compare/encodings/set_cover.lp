{ take(S) } :- price(S,_).
:- covers(_,E), not take(S) : covers(S,E).
:~ take(S), price(S,P). [P,S]
