// Writes figures for people. Null and NaN mean that there is nothing to show.

const known = (write) => (value) => (value === null || Number.isNaN(value) ? "–" : write(value));

export const number = known((value) => (value >= 100 ? Math.round(value) : +value.toPrecision(3)).toLocaleString("en-US"));

export const percent = known((ratio) => `${(100 * ratio).toFixed(1)}%`);

export const wholePercent = known((ratio) => `${Math.round(100 * ratio)}%`);

export function bitRate(bits) {
  const power = Math.min(Math.max(Math.floor(Math.log10(bits) / 3), 0), 3);
  return `${number(bits / 1000 ** power)} ${["", "k", "M", "G"][power]}bps`;
}

export function clock(seconds) {
  const two = (n) => String(Math.floor(n) % 60).padStart(2, "0");
  const hours = Math.floor(seconds / 3600);
  return `${hours ? `${hours}:${two(seconds / 60)}` : Math.floor(seconds / 60)}:${two(seconds)}`;
}

// roundUp returns the least round number that is not below value.
export function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [1, 2, 3, 4, 6, 8, 10].find((step) => step * power >= value * (1 - 1e-9));
}
