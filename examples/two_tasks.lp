1 { first(saw,paint); first(paint,saw) } 1.
&diff { 0 - saw } <= -10.                          % the saw is free from minute 10 on
&diff { 0 - paint } <= 0.
&diff { saw - paint } <= -30 :- first(saw,paint).  % paint >= saw + 30
&diff { paint - saw } <= -45 :- first(paint,saw).
&diff { saw - end } <= -30.
&diff { paint - end } <= -45.
