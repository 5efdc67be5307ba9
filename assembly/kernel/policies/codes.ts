/** In the order of KERNEL_POLICIES in src/kernel/policies.ts. */
export enum Policy {
  Dlm,
  MtfFirst,
  MtfLast,
  MtfAll,
  MtfRandom,
  MtfRelative,
  MtfCount,
  Mae,
  Lma,
  Frequency,
  FrequencyFirst,
  Fixed,
}
