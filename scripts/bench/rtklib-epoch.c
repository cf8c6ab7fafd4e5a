/* Prints the nanoseconds that RTKLIB takes for one epoch: 30 satellites from a new place.
   Debian's librtklib-dev ships no header, so the two functions are declared here. */
#include <stdio.h>
#include <time.h>

typedef struct { time_t time; double sec; } gtime_t;
double tropmodel(gtime_t time, const double *pos, const double *azel, double humidity);
double tropmapf(gtime_t time, const double *pos, const double *azel, double *wet);

/* The library expects its host program to define these. */
int showmsg(void) { return 0; }
void settspan(void) {}
void settime(void) {}

#define RADIANS 0.017453292519943295
#define EPOCHS 40000

int main(void) {
  double sum = 0;
  clock_t start = clock();
  for (int i = 0; i < EPOCHS; i++) {
    gtime_t time = {1700000000 + 1000 * i, 0};
    double pos[3] = {(i * 37 % 1600 / 10.0 - 80) * RADIANS, (i * 53 % 3600 / 10.0 - 180) * RADIANS, i * 7 % 3000 + 0.5};
    for (int satellite = 0; satellite < 30; satellite++) {
      double azel[2] = {0, (5.5 + 2.8 * satellite) * RADIANS}, wet;
      sum += tropmodel(time, pos, azel, 0.7) + tropmapf(time, pos, azel, &wet);
    }
  }
  printf("%f\n", 1e9 * (clock() - start) / CLOCKS_PER_SEC / EPOCHS);
  return !(sum > 0);
}
