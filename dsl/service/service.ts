import type { IToken } from "chevrotain";
import type { Diagnostic } from "../../core/index.ts";
import { compileModel } from "../compile.ts";
import { formatModel, type Formatted } from "../format/format.ts";
import { isA } from "../syntax/layout.ts";
import { parseModel } from "../syntax/parse.ts";
import * as T from "../syntax/tokens.ts";
import type { SyntaxTree, Word } from "../syntax/tree.ts";
import { frameAt } from "./cursor.ts";
import { Meanings } from "./meanings.ts";
import { Outline } from "./outline.ts";
import { diagnosticsOf, placed } from "./problems.ts";
import { type Reference, referencesOf } from "./references.ts";
import { renaming } from "./rename.ts";
import { Suggester, unitNamed } from "./suggest.ts";
import type {
  Completions,
  FileRange,
  Hover,
  Problem,
  Renaming,
  ServiceOptions,
  Suggestion,
  TextRange,
} from "./types.ts";
import { ofEntity, ofType, ofUnit } from "./wording.ts";

const rangeOfToken = ({ startOffset: start, image }: IToken): TextRange => ({ start, end: start + image.length });
const touches = ({ start, end }: TextRange, offset: number): boolean => start <= offset && offset <= end;
const isAt = (word: Word, offset: number, file: string): boolean =>
  word.location.file === file && touches(word, offset);
const rangeOfWord = ({ location: { file }, start, end }: Word): FileRange => ({ file, start, end });

/** Answers an editor's questions about one version of a text, which may be half typed. Make a new one after an edit. */
export class LanguageService {
  private readonly source: string;
  private readonly text: string;
  private readonly options: ServiceOptions;
  private readonly tree: SyntaxTree;
  private readonly outline: Outline;
  private readonly meanings: Meanings;
  private readonly references: readonly Reference[];

  constructor(text: string, options: ServiceOptions) {
    this.source = text;
    // The compiler drops a byte-order mark, which would shift every offset.
    this.text = text.replace(/^\ufeff/, " ");
    this.options = options;
    this.tree = parseModel(this.text, options.file);
    this.outline = new Outline(this.text, options);
    this.meanings = new Meanings(this.outline, options.registry);
    this.references = referencesOf(this.meanings);
  }

  /** The text of the model or of a file that it includes, to which the offsets of a `FileRange` refer. */
  textOf(file: string): string | undefined {
    return this.outline.sources.texts.get(file);
  }

  /** The model's mistakes and warnings, or else the given ones, with their ranges. */
  diagnostics(
    found: readonly Diagnostic[] = diagnosticsOf(compileModel(this.text, this.options), this.options),
  ): Problem[] {
    return found.map((diagnostic) => placed(diagnostic, this.outline)).sort((a, b) => a.start - b.start);
  }

  complete(offset: number): Completions {
    const { tokens, comments } = this.tree;
    const word = this.wordAt(offset);
    const range = word ? rangeOfToken(word) : { start: offset, end: offset };
    const isInside = (token: IToken): boolean => token.startOffset < offset && touches(rangeOfToken(token), offset);
    const isMute =
      comments.some(isInside) || tokens.some((token) => isA(token, T.Text, T.OpenText, T.Numeral) && isInside(token));
    if (isMute) return { ...range, items: [] };
    const hasEquals = /^[ \t]*=/.test(this.text.slice(range.end));
    const items = new Map<string, Suggestion>();
    for (const item of this.suggestionsAt(range.start)) {
      if (!items.has(item.label)) items.set(item.label, hasEquals ? { ...item, insert: undefined } : item);
    }
    return { ...range, items: [...items.values()] };
  }

  hover(offset: number): Hover | undefined {
    const word = this.wordAt(offset);
    const meaning = word && this.explain(word);
    return meaning && { ...rangeOfToken(word), detail: meaning.detail, documentation: meaning.documentation };
  }

  /** Where the name at an offset is declared, or the start of the file that an `include` names. */
  definition(offset: number, file = this.options.file): FileRange[] {
    const include = this.outline.includes.find(({ path }) => isAt(path, offset, file));
    if (include) return [{ file: include.file.path, start: 0, end: 0 }];
    const words = this.referenceAt(offset, file)?.entities.flatMap(({ sites }) => sites.map(({ word }) => word));
    return [...new Set(words)].map(rangeOfWord);
  }

  /** The range of the name at an offset, if it is one of the model's own. */
  nameAt(offset: number, file = this.options.file): TextRange | undefined {
    const word = this.referenceAt(offset, file)?.word;
    return word && { start: word.start, end: word.end };
  }

  /** Edits to the model and its includes. It refuses a name that would change what the model means. */
  rename(offset: number, name: string, file = this.options.file): Renaming {
    const chosen = this.referenceAt(offset, file);
    if (!chosen) return { refusal: "only a name that the model declares can be renamed" };
    return renaming(chosen, name, this.references, this.outline, this.options);
  }

  format(): Formatted {
    return formatModel(this.source, this.options.file);
  }

  private explain({ image, startOffset, tokenType }: IToken): Suggestion | undefined {
    const unit = tokenType === T.Unit ? unitNamed(image) : undefined;
    if (unit) return ofUnit(image, unit);
    const entity = this.referenceAt(startOffset)?.entities[0];
    if (entity) return ofEntity(entity, this.outline);
    const isKey = /^[ \t]*=(?!=)/.test(this.text.slice(startOffset + image.length));
    const fitting = this.suggestionsAt(startOffset).filter(
      ({ label, kind }) => label.toLowerCase() === image.toLowerCase() && isKey === (kind === "key"),
    );
    const type = isKey ? undefined : this.options.registry.list().find(({ name }) => name === image.toLowerCase());
    const best = fitting.find(({ label }) => label === image) ?? fitting.find(({ kind }) => kind !== "name");
    return best ?? (type && ofType(type));
  }

  private suggestionsAt(offset: number): Suggestion[] {
    const frame = frameAt(this.tree.tokens, offset, this.meanings);
    return new Suggester(this.meanings, this.outline.scopeAt(offset)).suggest(frame);
  }

  private wordAt(offset: number): IToken | undefined {
    return this.tree.tokens.find(
      (token) => touches(rangeOfToken(token), offset) && (isA(token, T.Unit) || /^[\p{L}_]/u.test(token.image)),
    );
  }

  private referenceAt(offset: number, file = this.options.file): Reference | undefined {
    return this.references.find(({ word, entities }) => entities.length > 0 && isAt(word, offset, file));
  }
}
