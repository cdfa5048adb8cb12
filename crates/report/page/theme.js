// Light and dark, and the style sheet's colours for those who paint on a canvas.

import { find } from "./dom.js";
import { clamp } from "./format.js";

/** @type {Map<string, string>} */
const knownColours = new Map();

export function setUpTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  /** @param {boolean} [isDark] */
  const turn = (isDark) => {
    document.documentElement.classList.toggle("dark", isDark);
    knownColours.clear();
    dispatchEvent(new Event("themechange"));
  };
  turn(system.matches);
  system.addEventListener("change", () => turn(system.matches));
  find("#theme").addEventListener("click", () => turn());
}

/** @param {string} name */
export function colour(name) {
  const found =
    knownColours.get(name) ?? getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
  knownColours.set(name, found);
  return found;
}

/**
 * Red, green and blue.
 * @param {string} name
 */
export function channels(name) {
  return [1, 3, 5].map((at) => Number.parseInt(colour(name).slice(at, at + 2), 16));
}

/**
 * From a share to a colour, through `--NAME-0`, `--NAME-1` and so on.
 * @param {"heat" | "traffic"} name
 * @returns {(share: number) => string}
 */
export function colourScale(name) {
  const SHADES = 48;
  const stops = Array.from({ length: name === "heat" ? 4 : 3 }, (_, at) =>
    channels(`${name}-${at}`),
  );
  const shades = Array.from({ length: SHADES + 1 }, (_, shade) => {
    const place = (shade / SHADES) * (stops.length - 1);
    const [low, high] = [stops[Math.floor(place)], stops[Math.ceil(place)]];
    return `rgb(${low.map((value, at) => Math.round(value + (high[at] - value) * (place % 1)))})`;
  });
  return (share) => shades[clamp(Math.round(share * SHADES) || 0, 0, SHADES)];
}
