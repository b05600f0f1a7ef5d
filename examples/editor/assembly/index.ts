// AssemblyScript. It takes the place of the starter in the generated guest.
import { Document, Result } from './gims';

class OldLine {
  index: u32;
  text: string;
}

/** Letters and digits, and anything outside ASCII. */
function isInWord(text: string, at: i32): bool {
  const code = text.charCodeAt(at);
  return (code >= 48 && code <= 57) || ((code | 32) >= 97 && (code | 32) <= 122) || code > 127;
}

function endOfWord(text: string, start: i32): i32 {
  let end = start;
  while (isInWord(text, end)) end++;
  return end;
}

function replaceWord(line: string, word: string, replacement: string): string {
  let replaced = '';
  for (let start = 0; start < line.length;) {
    const piece = line.slice(start, max(endOfWord(line, start), start + 1));
    replaced += piece == word ? replacement : piece;
    start += piece.length;
  }
  return replaced;
}

export class Rename {
  private oldLines: OldLine[] = [];

  private constructor(
    private word: string,
    private replacement: string,
  ) {}

  static create(word: string, replacement: string): Result<Rename, string> {
    if (word == '' || endOfWord(word, 0) < word.length)
      return Result.err<Rename, string>(`"${word}" is not one word`);
    return Result.ok<Rename, string>(new Rename(word, replacement));
  }

  apply(document: Document): u32 {
    let changed: u32 = 0;
    let found = document.find(this.word, 0);
    while (found !== null) {
      const index = found.value;
      const text = document.line(index);
      const replaced = replaceWord(text, this.word, this.replacement);
      if (replaced != text) {
        document.setLine(index, replaced);
        this.oldLines.push({ index, text });
        changed++;
      }
      found = document.find(this.word, index + 1);
    }
    return changed;
  }

  undo(document: Document): void {
    while (this.oldLines.length > 0) {
      const old = this.oldLines.pop();
      document.setLine(old.index, old.text);
    }
  }

  /** The document was only ever borrowed, so there is nothing to drop. */
  drop(): void {}
}
