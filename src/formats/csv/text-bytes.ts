const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];
const DECIMALS = 1e4;

/** UTF-8 written in place. Joining strings and encoding them afterwards makes garbage of every cell. */
export class TextBytes {
  private readonly encoder = new TextEncoder();
  private bytes = new Uint8Array(4096);
  private length = 0;

  byte(code: number): void {
    this.reserve(1);
    this.bytes[this.length++] = code;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /** Writes `text`, between two `quote`s if one is given. Writes nothing unless all of it is ASCII that is `allowed`. */
  ascii(text: string, allowed: Uint8Array, quote = 0): boolean {
    this.reserve(text.length + 2);
    const { bytes } = this;
    let at = this.length;
    if (quote) bytes[at++] = quote;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 0x7f || allowed[code] === 0) return false;
      bytes[at++] = code;
    }
    if (quote) bytes[at++] = quote;
    this.length = at;
    return true;
  }

  /** Writes what `String(value)` gives, quickly if it has at most four decimals. */
  number(value: number): void {
    const scaled = Math.round(Math.abs(value) * DECIMALS);
    if (!(scaled < 2 ** 31) || scaled / DECIMALS !== Math.abs(value)) {
      this.text(String(value));
      return;
    }
    if (value < 0) this.byte(MINUS);
    let rest = scaled | 0;
    let place = DECIMALS;
    while (place * 10 <= rest) place *= 10;
    for (; place >= DECIMALS || rest > 0; place = (place / 10) | 0) {
      if (place === DECIMALS / 10) this.byte(POINT);
      this.byte(ZERO + ((rest / place) | 0));
      rest %= place;
    }
  }

  /** What has been written since the last call. */
  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}
