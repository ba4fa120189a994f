#include "quasigroup.lp".
