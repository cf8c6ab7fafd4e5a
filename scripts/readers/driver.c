/* Answers the questions of check-readers.ts with the C header. scripts/readers/programs.ts describes the lines. */
#include <stdio.h>
#include <stdlib.h>

#include "tropo_series.h"

#define CAPACITY 64

/* The text gets a block of exactly its size, so that the sanitizer sees any read past its end. */
static tropo_status parse_file(const char *path, tropo_epoch *epochs, size_t *count) {
    FILE *file = fopen(path, "rb");
    size_t length;
    char *csv;
    tropo_status status;
    if (!file || fseek(file, 0, SEEK_END) != 0) exit(1);
    length = (size_t)ftell(file);
    rewind(file);
    csv = (char *)malloc(length);
    if (fread(csv, 1, length, file) != length) exit(1);
    fclose(file);
    status = tropo_parse(csv, length, epochs, CAPACITY, count);
    free(csv);
    return status;
}

int main(void) {
    char path[256];
    double milliseconds, elevation, azimuth, climb;
    while (scanf("%255s %lf %lf %lf %lf", path, &milliseconds, &elevation, &azimuth, &climb) == 5) {
        tropo_epoch epochs[CAPACITY], now;
        size_t count;
        double delay = 0;
        tropo_status status = parse_file(path, epochs, &count);
        if (status == TROPO_OK) status = tropo_at(epochs, count, milliseconds / 1000, &now);
        if (status == TROPO_OK) status = tropo_range_error(&now, elevation, azimuth, climb, &delay);
        if (status == TROPO_OK) printf("%.9f %.9f %s\n", delay, now.sigma, now.model);
        else printf("refused: %s\n", tropo_message(status));
    }
    return 0;
}
