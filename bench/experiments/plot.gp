# Arguments: the table to read, and the picture to write.
set terminal svg size 1000,340 font "sans-serif,13" background "white"
set output ARG2
set datafile separator "\t"
set multiplot layout 1,3 margins 0.11,0.98,0.17,0.88 spacing 0.06
set logscale xy
set yrange [0.001:100]
set xrange [4:600]
set xtics (5, 10, 20, 50, 100, 500)
set xlabel "size"
set ylabel "seconds for ten instances"
set grid
set key top right samplen 1
strategies = "monolithic split trans-unit"
colours = "#d55e00 #0072b2 #000000"
do for [problem in "configuration diagnosis set-guessing"] {
  set title problem
  plot for [i=1:3] ARG1 using 3:(strcol(1) eq problem && strcol(2) eq word(strategies, i) ? $4 : NaN) \
    with linespoints linecolor rgb word(colours, i) pointtype 2 * i + 2 pointsize 0.6 title word(strategies, i)
  unset ylabel
  unset key
}
unset multiplot
