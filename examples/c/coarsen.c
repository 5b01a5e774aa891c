/* Groups and colours the unknowns of a tridiagonal matrix.
 *
 *   cc coarsen.c $(pkg-config --cflags --libs lockstep) -o coarsen */
#include <stdio.h>

#include <lockstep/c.h>

enum { kRows = 7 };

static void print(const char* what, const int32_t* values, int64_t count) {
  printf("%d %s:", (int)count, what);
  for (int row = 0; row < kRows; ++row) printf(" %d", (int)values[row]);
  printf("\n");
}

int main(void) {
  const int32_t offsets[kRows + 1] = {0, 2, 5, 8, 11, 14, 17, 19};
  const int32_t targets[] = {0, 1, 0, 1, 2, 1, 2, 3, 2, 3,
                             4, 3, 4, 5, 4, 5, 6, 5, 6};
  const double equal_scores[kRows] = {0}; /* So the rows go in order. */
  const int8_t fixed[kRows] = {1};        /* The first is a boundary row. */
  int32_t values[kRows];
  lockstep_report report;

  int64_t options[LOCKSTEP_OPTIONS];
  lockstep_default_options(options);
  options[LOCKSTEP_OPTION_COMPACT] = 1;
  if (lockstep_aggregate32(kRows, offsets, targets, options, equal_scores,
                           fixed, values, NULL, &report) != LOCKSTEP_OK) {
    fprintf(stderr, "%s\n", report.error);
    return 1;
  }
  print("clusters", values, report.count);

  if (lockstep_color32(kRows, offsets, targets, NULL, equal_scores, NULL,
                       values, &report) != LOCKSTEP_OK) {
    fprintf(stderr, "%s\n", report.error);
    return 1;
  }
  print("colours", values, report.count);
  return 0;
}
