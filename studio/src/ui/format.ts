/** With so many decimals, and never "-0.0". */
export function fixed(value: number, decimals: number): string {
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
}

/** hex(0x237, 4) is "0237h". */
export function hex(value: number, digits: number): string {
  return `${(value >>> 0).toString(16).toUpperCase().padStart(digits, "0")}h`;
}
