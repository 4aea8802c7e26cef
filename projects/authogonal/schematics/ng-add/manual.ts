// Reads the recipe pages of the manual. `ng add --server` and the server checks both take their
// code from there, so the text that people read is the text that is written and tested.

/** A part of a page, from one second-level heading to the next. */
export interface Section {
  readonly heading: string;
  readonly text: string;
}

export function sectionsOf(page: string): Section[] {
  const [, ...sections] = page.replaceAll('\r\n', '\n').split(/^## /m);
  return sections.map((text) => ({ heading: text.slice(0, text.indexOf('\n')), text }));
}

/** The section's code in this language. Throws where it has several blocks to choose from. */
export function codeIn({ heading, text }: Section, language: string): string | undefined {
  const blocks = [...text.matchAll(/^```(\w+)\n([^]*?)^```/gm)];
  const [block, ...others] = blocks.filter((found) => found[1] === language);
  if (others.length) throw new Error(`"${heading}" has more than one ${language} block.`);
  return block?.[2];
}
