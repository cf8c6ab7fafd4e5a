/** Marini's continued fraction in the sine of the elevation, normalised to 1 at the zenith (Herring 1992). */
export class ContinuedFraction {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  private readonly atZenith: number;

  constructor(a: number, b: number, c: number) {
    this.a = a;
    this.b = b;
    this.c = c;
    this.atZenith = 1 + (a * (1 + c)) / (1 + c + b);
  }

  /** s + a / (s + b / (s + c)) is multiplied out, which leaves one division of three. */
  at(sin: number): number {
    const inner = sin + this.c;
    const middle = sin * inner + this.b;
    return (this.atZenith * middle) / (sin * middle + this.a * inner);
  }
}
