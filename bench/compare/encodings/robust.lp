% Values for the outer variables under which some term holds, whatever the inner ones are.
value(V,0) | value(V,1) :- literal(_,V,_).
holds :- literal(T,_,_), value(V,S) : literal(T,V,S).
value(inner(V),0..1) :- holds, literal(_,inner(V),_).
:- not holds.
