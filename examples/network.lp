% Lays the cheapest cables that reach every site from the hub. The source &reach follows them.
{ cable(A,B) } :- route(A,B,_).
online(S) :- &reach[cable,hub](S).
:- site(S), not online(S).
:~ cable(A,B), route(A,B,Cost). [Cost,A,B]

site(north; east; south).
route(hub,north,4). route(hub,east,9). route(north,east,3). route(east,south,2). route(north,south,7).

#show cable/2.
