export interface Settings {
  /** Every size, which takes many minutes. */
  full: boolean;
  /** Another checkout of mssc, built, to measure side by side with this one. */
  against?: string;
}
