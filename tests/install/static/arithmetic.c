/* Each of these went wrong where the static library brought its own arithmetic. */
#include <boxpack.h>
#include <complex.h>
#include <errno.h>
#include <math.h>

int main(void) {
  volatile double complex huge = 1e308 + 1e308 * I;
  volatile double negative = -1, zero = 0;
  if (boxpack_version()[0] == 0 || huge / huge != 1) return 1;
  errno = 0;
  if (!isnan(sqrt(negative)) || errno != EDOM) return 2;
  errno = 0;
  return isnan(fmod(negative, zero)) && errno == EDOM ? 0 : 3;
}
