/** The bits that an attempt may always look at, free of charge. */
export const LEAST_SIGHT = 256 * 8;

/** The bits that may be read again before anything is earned, and the most that can be saved up. */
const MOST_CREDIT = 4 * 2 ** 20 * 8;

/**
 * Keeps the search for the next good value linear. It tries every byte, and an attempt may go far before it fails, so
 * what is read a second time has to be paid for by bytes that are passed. Without credit, an attempt sees only a short
 * way, until the search reaches bytes that are new. Positions count from the start of the stream.
 */
export class Resync {
  /** Whether the last attempt failed. */
  isSearching = false;
  /** The furthest that a failed attempt has got. */
  private frontier = 0;
  private credit = MOST_CREDIT;
  private lastStart = 0;

  /** `rate` is the bits that each bit earns. */
  constructor(private readonly rate: number) {}

  /** How many bits an attempt from `start` may look at. */
  sightFrom(start: number): number {
    const sight = Math.max(LEAST_SIGHT, this.credit);
    return this.frontier - start <= sight ? Infinity : sight;
  }

  /** Notes that an attempt from `start` has failed at `reached`. */
  charge(start: number, reached: number): void {
    const earned = start > this.lastStart ? (start - this.lastStart) * this.rate : 0;
    const again = this.credit > LEAST_SIGHT ? Math.max(Math.min(reached, this.frontier) - start, 0) : 0;
    this.credit = Math.max(Math.min(this.credit + earned, MOST_CREDIT) - again, 0);
    this.frontier = Math.max(this.frontier, reached);
    this.lastStart = start;
    this.isSearching = true;
  }
}
