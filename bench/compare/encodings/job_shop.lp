% The shortest schedule. after(T,S) says that task T starts at S or later.
length((J,I),D) :- task(J,I,_,D).
first((J,I),(J,I+1)) :- task(J,I,_,_), task(J,I+1,_,_).
1 { first((J,I),(K,L)); first((K,L),(J,I)) } 1 :- task(J,I,M,_), task(K,L,M,_), J < K.
{ after(T,S) } :- length(T,_), time(S).
:- length(T,_), not after(T,0).
:- after(T,S), S > 0, not after(T,S-1).
:- first(T,U), length(T,D), after(T,S), not after(U,S+D).
busy(S+D) :- after(T,S), length(T,D).
busy(S-1) :- busy(S), S > 1.
:~ busy(S). [1,S]
