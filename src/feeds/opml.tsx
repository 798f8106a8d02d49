import type { AnyAttributes, XmlElement, XmlNode } from "../../jsx-runtime/element.ts";
import { type DateInput, rfc822 } from "../fields/dates.ts";
import { elements, failIfEmpty } from "../fields/elements.ts";
import {
  anything,
  integer,
  many,
  type PrefixedAttributes,
  present,
  props,
  text,
} from "../fields/fields.ts";
import { reference, type UrlInput, url } from "../fields/urls.ts";
import { fail } from "../xml/error.ts";
import { email } from "./rss-item.tsx";
import { Stylesheet } from "./stylesheet.tsx";

export interface OpmlProps extends PrefixedAttributes {
  title?: string;
  dateCreated?: DateInput;
  dateModified?: DateInput;
  ownerName?: string;
  ownerEmail?: string;
  ownerId?: UrlInput;
  docs?: UrlInput;
  /** The line numbers of the outlines that are open. */
  expansionState?: readonly number[];
  vertScrollState?: number;
  windowTop?: number;
  windowLeft?: number;
  windowBottom?: number;
  windowRight?: number;
  /** The URL of an XSLT or CSS stylesheet. */
  stylesheet?: UrlInput;
  children?: XmlNode;
}

interface OutlineFields {
  text: string;
  /** Default `rss` where there is an `xmlUrl`. */
  type?: string;
  /** A feed's URL. */
  xmlUrl?: UrlInput;
  htmlUrl?: UrlInput;
  /** The target of the types `link` and `include`. */
  url?: UrlInput;
  created?: DateInput;
}

/** OPML lets an outline have any attribute. */
export type OutlineProps = OutlineFields & AnyAttributes;

const pixel = integer(Number.MIN_SAFE_INTEGER);

const checkOpml = props<OpmlProps>("Opml", {
  title: text,
  dateCreated: rfc822,
  dateModified: rfc822,
  ownerName: text,
  ownerEmail: email,
  ownerId: url,
  docs: url,
  expansionState: many(integer(0)),
  vertScrollState: integer(0),
  windowTop: pixel,
  windowLeft: pixel,
  windowBottom: pixel,
  windowRight: pixel,
  stylesheet: reference,
  children: anything,
});

const checkOutline = props<OutlineFields>("Outline", {
  text: present(text),
  type: text,
  xmlUrl: url,
  htmlUrl: url,
  url,
  created: rfc822,
});

/** An OPML 2.0 document, such as a list of subscriptions. */
export function Opml(given: OpmlProps): XmlElement {
  const { stylesheet, attributes, children, expansionState, ...head } = checkOpml(given);
  return (
    <>
      {stylesheet && <Stylesheet href={stylesheet} />}
      <opml version="2.0" {...attributes}>
        <head>{elements({ ...head, expansionState: expansionState?.join(",") })}</head>
        <body>
          {children}
          {failIfEmpty("An Opml needs at least one Outline")}
        </body>
      </opml>
    </>
  );
}

/** A line of an `Opml` document. Its children are the lines below it. */
export function Outline({
  text,
  type,
  xmlUrl,
  htmlUrl,
  url,
  created,
  ...others
}: OutlineProps): XmlElement {
  const known = checkOutline({
    text,
    type: type ?? (xmlUrl && "rss"),
    xmlUrl,
    htmlUrl,
    url,
    created,
  });
  const kind = known.type?.toLowerCase();
  if (kind === "rss" && !xmlUrl) fail("INVALID_VALUE", "An Outline of type rss needs xmlUrl");
  if ((kind === "link" || kind === "include") && !url) {
    fail("INVALID_VALUE", `An Outline of type ${kind} needs url`);
  }
  return <outline {...(known as OutlineProps)} {...others} />;
}
