const LONGEST_STEM = 60;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i;

function safeStem(name: string): string {
  const plain = name.replace(/\[(-?\d+)\]/g, "-$1").replace(/[^\p{L}\p{N}_.-]|^[.-]/gu, "_");
  return Array.from(plain).slice(0, LONGEST_STEM).join("").replace(WINDOWS_DEVICE, "$1_");
}

/** For each name, the stem of a file name that any system takes, and that differs from earlier ones by more than case. */
export function fileStems(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const plain = safeStem(name);
    let stem = plain;
    for (let copy = 2; taken.has(stem.toLowerCase()); copy++) stem = `${plain}~${copy}`;
    taken.add(stem.toLowerCase());
    return stem;
  });
}
