const MAX_LISTED = 12;

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into the other. */
function editDistance(a: string, b: string): number {
  let [older, previous] = [[0], Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? older[j - 2] + 1 : Infinity;
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + Number(a[i - 1] !== b[j - 1]), swap);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

/** The candidate that a word is most likely a slip for. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const lower = word.toLowerCase();
  let best: string | undefined;
  let limit = Math.min(Math.floor((word.length + 1) / 3), 3) + 0.5;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > limit) continue;
    const distance = editDistance(lower, candidate.toLowerCase()) + (candidate[0] === word[0] ? 0 : 0.25);
    if (distance < limit) [best, limit] = [candidate, distance];
  }
  return best;
}

/** `a, b or c`. */
export function listed(words: readonly string[], conjunction = "or"): string {
  if (words.length > MAX_LISTED) return `${words.slice(0, MAX_LISTED).join(", ")}, …`;
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${conjunction} ${words.at(-1)}`;
}

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const match = nearest(word, candidates);
  return match && `did you mean "${match}"?`;
}

/** The nearest choice, or else all of them. */
export function suggest(word: string, choices: readonly string[]): string | undefined {
  return didYouMean(word, choices) ?? (choices.length > 0 ? `write ${listed(choices)}` : undefined);
}

export const withArticle = (noun: string): string => `${/^[aeio]/.test(noun) ? "an" : "a"} ${noun}`;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** A number without the noise of its last bits. */
export const shown = (value: number, digits = 10): string => String(Number(value.toPrecision(digits)));
