import type { Fraction } from '../core/types.js';

function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? a : gcd(b, a % b);
}

/** An exact non-negative fraction in lowest terms. */
export class Rational implements Fraction {
  static readonly ZERO = new Rational(0);

  readonly numerator: bigint;
  readonly denominator: bigint;

  constructor(numerator: number | bigint, denominator: number | bigint = 1) {
    const common = gcd(BigInt(numerator), BigInt(denominator));
    this.numerator = BigInt(numerator) / common;
    this.denominator = BigInt(denominator) / common;
  }

  plus({ numerator, denominator }: Rational): Rational {
    return new Rational(this.numerator * denominator + numerator * this.denominator, this.denominator * denominator);
  }

  isAtLeast(whole: number): boolean {
    return this.numerator >= BigInt(whole) * this.denominator;
  }

  toNumber(): number {
    // Both parts of the remainder are cut to 1,000 bits, which a double can hold.
    const excess = BigInt(Math.max(0, this.denominator.toString(2).length - 1000));
    const rest = Number((this.numerator % this.denominator) >> excess) / Number(this.denominator >> excess);
    return Number(this.numerator / this.denominator) + rest;
  }
}
