// The yardstick r-algorithm behind the signature of boxpack_ralg, so that all call the same function.
#pragma once
#include <boxpack.h>

using Minimizer = decltype(boxpack_ralg);
Minimizer five_pass_plain, five_pass_blas;
