// What the html method has to know of HTML, from the WHATWG standard and XSLT 1.0 §16.2.

const set = (names: string): ReadonlySet<string> => new Set(names.split(" "));

export const VOID = set(
  "area base basefont br col embed frame hr img input keygen link meta param source track wbr",
);

/** Their content is not parsed, and so cannot be escaped. */
export const RAW_TEXT = set("script style xmp iframe noembed noframes");

/** Their content has references, but no markup. */
export const ESCAPABLE_TEXT = set("title textarea");

/** A parser drops a line break that comes first in them. */
export const PREFORMATTED = set("pre textarea listing");

/** Whitespace around these is not rendered. Any other element is taken to be inline. */
export const BLOCK = set(
  "address article aside base blockquote body caption col colgroup dd details dialog div dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li link main menu meta nav ol p pre script section style summary table tbody td tfoot th thead title tr ul",
);

/** Elements of SVG and MathML whose children are HTML again. */
export const INTEGRATION_POINTS = set(
  "svg:foreignobject svg:desc svg:title math:mi math:mo math:mn math:ms math:mtext",
);

export const BOOLEAN_ATTRIBUTES = set(
  "allowfullscreen async autofocus autoplay checked compact controls declare default defer disabled formnovalidate hidden inert ismap itemscope loop multiple muted nohref nomodule noresize noshade novalidate nowrap open playsinline readonly required reversed selected",
);

export const URI_ATTRIBUTES = set(
  "action background cite classid codebase data formaction href longdesc poster profile src usemap",
);
