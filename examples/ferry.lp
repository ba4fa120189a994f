% A farmer takes a wolf, a goat and a cabbage across a river, in as few trips as it takes.
#include <incmode>.

item(wolf; goat; cabbage).
eats(wolf,goat). eats(goat,cabbage).
other(left,right). other(right,left).
at(farmer,left,0).
at(I,left,0) :- item(I).

#program step(t).
{ take(I,t) : item(I), at(I,B,t-1), at(farmer,B,t-1) } 1.
at(farmer,C,t) :- at(farmer,B,t-1), other(B,C).
at(I,C,t) :- take(I,t), at(farmer,C,t).
at(I,B,t) :- item(I), at(I,B,t-1), not take(I,t).
:- eats(I,J), at(I,B,t), at(J,B,t), not at(farmer,B,t).

#program check(t).
:- query(t), item(I), not at(I,right,t).

#show take/2.
