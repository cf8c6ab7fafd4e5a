/*
 * Reads a series of tropo-delay, and gives any satellite's tropospheric delay from it. docs/series.md has the format.
 *
 * C99, in one header. It allocates nothing, keeps no state, ignores the locale and needs only libm.
 * C++ can include it, and Swift can import it through a bridging header.
 *
 *     tropo_epoch epochs[49], now;
 *     size_t count;
 *     double delay;
 *     tropo_status status = tropo_parse(csv, csv_length, epochs, 49, &count);
 *     if (status == TROPO_OK) status = tropo_at(epochs, count, unix_seconds, &now);
 *     if (status == TROPO_OK) status = tropo_range_error(&now, elevation, azimuth, 0.0, &delay);
 *     if (status != TROPO_OK) puts(tropo_message(status));
 *
 * MIT licence, like the rest of tropo-delay.
 */
#ifndef TROPO_SERIES_H
#define TROPO_SERIES_H

#include <math.h>
#include <stddef.h>

typedef enum {
    TROPO_OK = 0,
    TROPO_WRONG_HEADER,
    TROPO_CUT_SHORT,
    TROPO_BAD_ROW,
    TROPO_OUT_OF_ORDER,
    TROPO_NO_EPOCHS,
    TROPO_NO_ROOM,
    TROPO_OUTSIDE_SERIES,
    TROPO_BAD_ELEVATION,
    TROPO_NOT_FINITE
} tropo_status;

/* One row. Lengths are in the units that the series was asked for: metres by default. */
typedef struct {
    double time;    /* Unix seconds, in UTC */
    char model[16]; /* such as "forecast" or "climate" */
    double hydrostatic, wet, sigma;
    double ah, bh, ch, aw, bw, cw;
    double north, east;
    double hydrostatic_scale, wet_scale;
} tropo_epoch;

static inline const char *tropo_message(tropo_status status) {
    switch (status) {
    case TROPO_OK: return "No error.";
    case TROPO_WRONG_HEADER: return "The first line is not the header of a series.";
    case TROPO_CUT_SHORT: return "The last line has no newline, so the series may be cut short.";
    case TROPO_BAD_ROW: return "A row is not a date, a model and 13 numbers.";
    case TROPO_OUT_OF_ORDER: return "The times are out of order.";
    case TROPO_NO_EPOCHS: return "The series has no epochs.";
    case TROPO_NO_ROOM: return "The series has more epochs than the array holds.";
    case TROPO_OUTSIDE_SERIES: return "The time is outside the series.";
    case TROPO_BAD_ELEVATION: return "The elevation must be from 3 to 90 degrees.";
    case TROPO_NOT_FINITE: return "The azimuth or the climb is not a usable number.";
    }
    return "Unknown status.";
}

/* Names that end in an underscore are private. Those that take a cursor return 0 if the text does not match. */

typedef struct {
    const char *at, *end;
} tropo_cursor_;

static inline int tropo_skip_(tropo_cursor_ *in, const char *expected) {
    const char *at = in->at;
    for (; *expected; at++, expected++) {
        if (at == in->end || *at != *expected) return 0;
    }
    in->at = at;
    return 1;
}

static inline int tropo_newline_(tropo_cursor_ *in) { return tropo_skip_(in, "\r\n") || tropo_skip_(in, "\n"); }

/* Appends a run of digits to *value, and returns how many there were. */
static inline int tropo_digits_(tropo_cursor_ *in, double *value) {
    int count = 0;
    for (; in->at < in->end && *in->at >= '0' && *in->at <= '9' && count < 30; in->at++, count++) {
        *value = 10 * *value + (*in->at - '0');
    }
    return count;
}

/* Digits with an optional fraction. strtod would follow the locale, accept "nan", and allocate in some libraries. */
static inline int tropo_unsigned_(tropo_cursor_ *in, double *value) {
    int decimals = 0;
    *value = 0;
    if (!tropo_digits_(in, value)) return 0;
    if (tropo_skip_(in, ".") && !(decimals = tropo_digits_(in, value))) return 0;
    *value /= pow(10, decimals);
    return 1;
}

/* A comma, then a number. */
static inline int tropo_number_(tropo_cursor_ *in, double *value) {
    int negative;
    if (!tropo_skip_(in, ",")) return 0;
    negative = tropo_skip_(in, "-");
    if (!tropo_unsigned_(in, value)) return 0;
    if (negative) *value = -*value;
    return 1;
}

/* Exactly `width` digits, then the text `after`. */
static inline int tropo_part_(tropo_cursor_ *in, int width, const char *after, long *part) {
    double value = 0;
    if (tropo_digits_(in, &value) != width) return 0;
    *part = (long)value;
    return tropo_skip_(in, after);
}

/* Days from 1970 to the first of a month. Years count from March, so that a leap day comes last. */
static inline long tropo_days_(long year, long month) {
    const long y = month <= 2 ? year - 1 : year, m = (month + 9) % 12;
    return 365 * y + y / 4 - y / 100 + y / 400 + (153 * m + 2) / 5 - 719468;
}

/* 2026-12-20T06:00:00.000Z */
static inline int tropo_date_(tropo_cursor_ *in, double *time) {
    long year, month, day, hour, minute, second, millisecond, days;
    if (!(tropo_part_(in, 4, "-", &year) && tropo_part_(in, 2, "-", &month) && tropo_part_(in, 2, "T", &day) &&
          tropo_part_(in, 2, ":", &hour) && tropo_part_(in, 2, ":", &minute) && tropo_part_(in, 2, ".", &second) &&
          tropo_part_(in, 3, "Z", &millisecond))) {
        return 0;
    }
    if (year < 1 || month < 1 || month > 12 || day < 1 || hour > 23 || minute > 59 || second > 59) return 0;
    days = tropo_days_(year, month) + day - 1;
    if (days >= tropo_days_(year + month / 12, month % 12 + 1)) return 0;
    *time = 86400.0 * (double)days + (double)(3600 * hour + 60 * minute + second) + (double)millisecond / 1000;
    return 1;
}

/* A comma, then a name of small letters and digits. */
static inline int tropo_model_(tropo_cursor_ *in, char *name, size_t size) {
    size_t length = 0;
    if (!tropo_skip_(in, ",")) return 0;
    for (; in->at < in->end && length + 1 < size; in->at++) {
        const char letter = *in->at;
        if (!(letter >= 'a' && letter <= 'z') && !(letter >= '0' && letter <= '9')) break;
        name[length++] = letter;
    }
    name[length] = '\0';
    return length > 0;
}

static inline int tropo_row_(tropo_cursor_ *in, tropo_epoch *e) {
    return tropo_date_(in, &e->time) && tropo_model_(in, e->model, sizeof e->model) &&
           tropo_number_(in, &e->hydrostatic) && tropo_number_(in, &e->wet) && tropo_number_(in, &e->sigma) &&
           tropo_number_(in, &e->ah) && tropo_number_(in, &e->bh) && tropo_number_(in, &e->ch) &&
           tropo_number_(in, &e->aw) && tropo_number_(in, &e->bw) && tropo_number_(in, &e->cw) &&
           tropo_number_(in, &e->north) && tropo_number_(in, &e->east) &&
           tropo_number_(in, &e->hydrostatic_scale) && tropo_number_(in, &e->wet_scale) && tropo_newline_(in) &&
           e->hydrostatic_scale > 0 && e->wet_scale > 0;
}

static inline double tropo_mapping_(double s, double a, double b, double c) {
    return (1 + a / (1 + b / (1 + c))) / (s + a / (s + b / (s + c)));
}

/*
 * Reads `length` bytes of CSV, which need not end in a zero, into an array with room for `capacity` epochs.
 * On failure *count is 0 and the array is overwritten in part: parse an update into another array than the one in use.
 */
static inline tropo_status tropo_parse(const char *csv, size_t length, tropo_epoch *epochs, size_t capacity,
                                       size_t *count) {
    const char *header = "date,model,hydrostatic,wet,sigma,ah,bh,ch,aw,bw,cw,north,east,hydrostaticScale,wetScale";
    tropo_cursor_ in;
    size_t rows;
    *count = 0;
    if (length == 0) return TROPO_WRONG_HEADER;
    in.at = csv;
    in.end = csv + length;
    if (!tropo_skip_(&in, header) || !tropo_newline_(&in)) return TROPO_WRONG_HEADER;
    if (csv[length - 1] != '\n') return TROPO_CUT_SHORT;
    for (rows = 0; in.at < in.end; rows++) {
        if (rows == capacity) return TROPO_NO_ROOM;
        if (!tropo_row_(&in, &epochs[rows])) return TROPO_BAD_ROW;
        if (rows > 0 && epochs[rows].time <= epochs[rows - 1].time) return TROPO_OUT_OF_ORDER;
    }
    *count = rows;
    return rows > 0 ? TROPO_OK : TROPO_NO_EPOCHS;
}

/* Interpolates to a time in Unix seconds. The model is that of the last epoch at or before it. */
static inline tropo_status tropo_at(const tropo_epoch *epochs, size_t count, double time, tropo_epoch *result) {
    const tropo_epoch *before = epochs, *after;
    double share;
    if (count == 0) return TROPO_NO_EPOCHS;
    if (!(time >= epochs[0].time && time <= epochs[count - 1].time)) return TROPO_OUTSIDE_SERIES;
    while (before < epochs + count - 1 && before[1].time <= time) before++;
    *result = *before;
    if (time == before->time) return TROPO_OK;
    after = before + 1;
    share = (time - before->time) / (after->time - before->time);
    result->time = time;
    result->hydrostatic += share * (after->hydrostatic - before->hydrostatic);
    result->wet += share * (after->wet - before->wet);
    result->sigma += share * (after->sigma - before->sigma);
    result->ah += share * (after->ah - before->ah);
    result->bh += share * (after->bh - before->bh);
    result->ch += share * (after->ch - before->ch);
    result->aw += share * (after->aw - before->aw);
    result->bw += share * (after->bw - before->bw);
    result->cw += share * (after->cw - before->cw);
    result->north += share * (after->north - before->north);
    result->east += share * (after->east - before->east);
    result->hydrostatic_scale += share * (after->hydrostatic_scale - before->hydrostatic_scale);
    result->wet_scale += share * (after->wet_scale - before->wet_scale);
    return TROPO_OK;
}

/*
 * The delay towards one satellite. The elevation is geometric, and the azimuth runs from north through east; both are
 * in degrees. `climb` is the receiver's height above the series' place. For the mean over all azimuths, set the
 * epoch's north and east to 0.
 */
static inline tropo_status tropo_range_error(const tropo_epoch *e, double elevation, double azimuth, double climb,
                                             double *result) {
    const double radian = 3.14159265358979323846 / 180;
    double s, delay;
    if (!(elevation >= 3 && elevation <= 90)) return TROPO_BAD_ELEVATION;
    s = sin(elevation * radian);
    delay = e->hydrostatic * exp(-climb / e->hydrostatic_scale) * tropo_mapping_(s, e->ah, e->bh, e->ch) +
            e->wet * exp(-climb / e->wet_scale) * tropo_mapping_(s, e->aw, e->bw, e->cw) +
            (e->north * cos(azimuth * radian) + e->east * sin(azimuth * radian)) /
                (s * tan(elevation * radian) + 0.0032);
    if (!isfinite(climb) || !isfinite(delay)) return TROPO_NOT_FINITE;
    *result = delay;
    return TROPO_OK;
}

#endif
