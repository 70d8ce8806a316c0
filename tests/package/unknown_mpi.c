/* With LIBRARY, an MPI that boxpack does not know, or knows only by name. Otherwise a program that meets it. */
#include <stdio.h>
#include <string.h>

#ifdef LIBRARY
int MPI_Get_library_version(char *text, int *length) {
  *length = (int)strlen(strcpy(text, LIBRARY));
  return 0;
}
#else
int boxpack_solve_f(int comm, const void *problem, const void *options, void **out);
const char *boxpack_last_error(void);

int main(void) {
  void *result;
  const int code = boxpack_solve_f(1, NULL, NULL, &result);
  printf("code %d: %s\n", code, boxpack_last_error());
  return 0;
}
#endif
