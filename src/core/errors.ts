/** A call that is wrong in itself, whatever the data. To its callers it is a RangeError. */
export class ArgumentError extends RangeError {}
