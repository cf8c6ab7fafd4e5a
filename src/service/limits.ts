// What the HTTP service takes in one request. The page states them too.
export const MAX_ROWS = 50_000;
export const MAX_BODY_BYTES = 16 * 1024 * 1024;
/** A reply is held until the body has been read to its end, and must leave most of a Worker's 128 MB free. */
export const MAX_REPLY_BYTES = 40 * 1024 * 1024;
export const MAX_CELLS = 50_000;
/** Different places' tiles of the forecast. A day's flight crosses about 120 at worst, over a pole. */
export const MAX_TILES = 400;
/** Each run's header and each of its tiles is a read. The free plan allows a request 1,000, and some are repeated. */
export const MAX_BUCKET_READS = 900;
/** It lowers those limits for a run of many days, whose tiles are larger. */
export const MAX_TILE_BYTES_A_REQUEST = 20 * 1024 * 1024;
