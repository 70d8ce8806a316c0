/* Fits a line to points by least absolute deviations, a nonsmooth problem, with boxpack_ralg. It needs no MPI. */
#include <boxpack.h>
#include <math.h>
#include <stdio.h>

enum { POINTS = 7 };

typedef struct {
  double t[POINTS], y[POINTS];
} samples;

/* x holds the line's slope and its intercept. */
static int deviations(int n, const double *x, double *f, double *g, void *user) {
  const samples *data = user;
  *f = 0;
  for (int k = 0; k < n; k++) g[k] = 0;
  for (int i = 0; i < POINTS; i++) {
    const double miss = x[0] * data->t[i] + x[1] - data->y[i];
    const double sign = miss < 0 ? -1 : 1;
    *f += sign * miss;
    g[0] += sign * data->t[i];
    g[1] += sign;
  }
  return 0;
}

int main(void) {
  /* On y = 2 t + 1, but for one point that is 30 too high, which the fit must ignore. */
  samples data = {{0, 1, 2, 3, 4, 5, 6}, {1, 3, 5, 37, 9, 11, 13}};
  double x[2] = {0, 0};

  boxpack_ralg_params params;
  boxpack_ralg_report report;
  boxpack_ralg_params_init(&params, sizeof params);
  boxpack_ralg_report_init(&report, sizeof report);
  params.epsx = 1e-9;
  if (boxpack_ralg(2, x, deviations, &data, &params, &report) != BOXPACK_OK) {
    fprintf(stderr, "boxpack: %s\n", boxpack_last_error());
    return 1;
  }

  printf("y = %.6f t + %.6f, deviation %.6f, after %d iterations (istop %d)\n", x[0], x[1], report.f, report.itn,
         report.istop);
  return fabs(x[0] - 2) < 1e-6 && fabs(x[1] - 1) < 1e-6 && fabs(report.f - 30) < 1e-6 ? 0 : 1;
}
