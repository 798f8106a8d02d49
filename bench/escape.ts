// The template's escaping: one regex test for the usual clean string, then a jump from hit to hit.
// It is as fast as any that we know, and it checks for no forbidden character.

const REPLACEMENTS: string[] = [];
REPLACEMENTS[0x22] = "&quot;";
REPLACEMENTS[0x26] = "&amp;";
REPLACEMENTS[0x3c] = "&lt;";
REPLACEMENTS[0x3e] = "&gt;";

const IN_TEXT = /[&<>]/g;
const IN_ATTRIBUTE = /["&<>]/g;

function replace(value: string, search: RegExp): string {
  search.lastIndex = 0;
  if (!search.test(value)) return value;
  let written = "";
  let start = 0;
  do {
    const index = search.lastIndex - 1;
    written += value.slice(start, index) + REPLACEMENTS[value.charCodeAt(index)];
    start = index + 1;
  } while (search.test(value));
  return written + value.slice(start);
}

export const text = (value: string): string => replace(value, IN_TEXT);
export const attribute = (value: string): string => replace(value, IN_ATTRIBUTE);
