/** With so many decimals, and never "-0.0". */
export function fixed(value: number, decimals: number): string {
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
}

/** hex(0x237, 4) is "0237h". */
export function hex(value: number, digits: number): string {
  return `${(value >>> 0).toString(16).toUpperCase().padStart(digits, "0")}h`;
}

/** The server's texts start in lower case. */
export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Whether the text has every word of the search, in any order and letter case. */
export function hasWords(text: string, search: string): boolean {
  const lower = text.toLowerCase();
  return search.toLowerCase().split(/\s+/).every((word) => lower.includes(word));
}

/** No line breaks between a number and its unit, or the word before it that names it. */
export function unbroken(text: string): string {
  return text.replace(/(?<=\d) |(?<=[a-z]) (?=\d)/g, "\u00a0");
}
