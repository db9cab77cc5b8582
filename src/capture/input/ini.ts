const GLIB_ESCAPES: Record<string, string> = { s: ' ', t: ' ', n: ' ', r: ' ', '\\': '\\' };

/** The keys of each section of a GLib key file, as sigrok and DSView write it. Sections and keys are lower-cased. */
export function parseIni(text: string): Map<string, Map<string, string>> {
  const sections = new Map<string, Map<string, string>>();
  let keys = new Map<string, string>();
  for (const [untrimmed] of text.matchAll(/[^\r\n]+/g)) {
    const line = untrimmed.trim();
    const equals = line.indexOf('=');
    if (line.startsWith('[') && line.endsWith(']')) {
      keys = new Map();
      sections.set(line.slice(1, -1).toLowerCase(), keys);
    } else if (equals > 0) {
      const value = line.slice(equals + 1).trim();
      const key = line.slice(0, equals).trim().toLowerCase();
      keys.set(
        key,
        value.replace(/\\([stnr\\])/g, (_, letter: string) => GLIB_ESCAPES[letter]),
      );
    }
  }
  return sections;
}

/** The `probeN` keys, in the order of N. */
export function probesOf(keys: Map<string, string>): { name: string; number: number }[] {
  return [...keys]
    .filter(([key]) => /^probe\d{1,6}$/.test(key))
    .map(([key, name]) => ({ name, number: Number(key.slice('probe'.length)) }))
    .sort((a, b) => a.number - b.number);
}
