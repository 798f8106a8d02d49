import { HtmlSerializer } from "./html.ts";
import type { Settings } from "./options.ts";
import { TextSerializer } from "./text.ts";
import { XmlSerializer } from "./xml.ts";

const METHODS = { xml: XmlSerializer, html: HtmlSerializer, text: TextSerializer };

export function createSerializer(settings: Settings): XmlSerializer {
  return new METHODS[settings.method](settings);
}
