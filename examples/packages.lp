% Picks one version of each package that is needed, from those on the mirror.
needed(P) :- requested(P).
needed(Q) :- install(P,V), depends(P,V,Q,_,_).
1 { install(P,V) : mirrored(P,V) } 1 :- needed(P).
:- install(P,V), depends(P,V,Q,Low,High), install(Q,W), W < Low.
:- install(P,V), depends(P,V,Q,Low,High), install(Q,W), W > High.

released(webapp,1). released(backup,1..2). released(editor,1). released(tls,1..3).

% depends(Package, Version, Other, LowestVersion, HighestVersion)
depends(webapp,1, tls,3,3).
depends(backup,1, tls,1,2).
depends(backup,2, tls,2,3).

mirrored(webapp,1).
mirrored(backup,1).
mirrored(editor,1).
mirrored(tls,1..3).

requested(webapp).
requested(backup).
requested(editor).

#show install/2.
