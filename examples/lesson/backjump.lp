% Decide rain, tea, radio and walk. The two in the middle have nothing to do with the conflict.
{ rain; tea; radio; walk }.
outside :- walk.
wet :- rain, outside.
cold :- outside.
:- wet, cold.
