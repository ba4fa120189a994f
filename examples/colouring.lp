% Colours a map so that neighbours differ.
1 { colour(R,red; R,green; R,blue) } 1 :- region(R).
:- border(R,S), colour(R,C), colour(S,C).

border(coast,hills; coast,plain; hills,plain).
region(R; S) :- border(R,S).

#show colour/2.
