/** Light or dark. The colours themselves are the tokens of theme.css. */
import { Store } from "../api/store";

export const THEME_CHOICES = ["system", "light", "dark"] as const;
export type ThemeChoice = (typeof THEME_CHOICES)[number];

const STORAGE_KEY = "servoloom.theme";
const SERIES_COLOURS = 8;
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

export const themeChoice = new Store<ThemeChoice>("system");
/** What is on show. A canvas must be drawn again when this changes. */
export const theme = new Store<"light" | "dark">("light");

function apply(): void {
  const system = systemIsDark.matches ? "dark" : "light";
  const shown = themeChoice.value === "system" ? system : themeChoice.value;
  document.documentElement.dataset.theme = shown;
  theme.set(shown);
}

/** A browser may forbid storage; the choice then lasts as long as the page. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export function chooseTheme(choice: ThemeChoice): void {
  withStorage((storage) => storage.setItem(STORAGE_KEY, choice));
  themeChoice.set(choice);
  apply();
}

export function startTheme(): void {
  const stored = withStorage((storage) => storage.getItem(STORAGE_KEY));
  themeChoice.set(THEME_CHOICES.find((choice) => choice === stored) ?? "system");
  systemIsDark.addEventListener("change", apply);
  apply();
}

/** The present value of a token such as "accent", for a canvas. */
export function colour(token: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${token}`).trim();
}

/** The token of a plot's trace, counting from 0. */
export function seriesToken(index: number): string {
  return `series-${(index % SERIES_COLOURS) + 1}`;
}
