% Jobs share one resource, and each pays its own price for every step that it is late.
1 { start(J,T) : time(T), time(T+D) } 1 :- job(J,D,_).
runs(J,T..T+D-1) :- start(J,T), job(J,D,_).
:- time(T), capacity(C), #sum { N,J : runs(J,T), job(J,_,N) } > C.
:~ start(J,T), job(J,D,_), due(J,E,W), T+D > E. [W*(T+D-E),J]
