/** The numbers that the guide's parts hand each other about one event. */
export class Reading {
  /** The views' forecast, and what the curves add to it. */
  linear = 0;
  curved = 0;
  /** The root of the usual squared error. */
  errorSpread = 1;

  // The rest is known once the target is.
  target = 0;
  /** What the views and the curves leave unexplained: clipped, and in standard deviations. */
  leftover = 0;
  leftoverScore = 0;
  /** The leftover as it bears on a linear forecast, and one over its variance, that of all the curves included. */
  pull = 0;
  precision = 0;
}
