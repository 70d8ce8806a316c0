/* Loops over bad values. */
#ifndef BAD_VALUES_H
#define BAD_VALUES_H

#include <float.h>
#include <limits.h>

#include "fixtures.h"

#define EACH(value, ...) \
    for (double list[] = {__VA_ARGS__}, *at = list, value; at < list + LENGTH(list) && (value = *at, 1); at++)
#define EACH_INT(value, ...) \
    for (int list[] = {__VA_ARGS__}, *at = list, value; at < list + LENGTH(list) && (value = *at, 1); at++)
#define NO_NUMBER NAN, INFINITY, -INFINITY
#define NO_DISTANCE NO_NUMBER, -1, -DBL_MIN, 1e31, DBL_MAX
#define NO_COUNT 0, -1, INT_MIN

/* An array of `length` ones, but for the last entry. Valid until the next call. */
static inline const double *ending_in(double last, int length) {
    static double values[4];
    for (int at = 0; at < length; at++) values[at] = at == length - 1 ? last : 1;
    return values;
}

#endif
