import {
  CData,
  createContext,
  namespace,
  render,
  tag,
  toDocument,
  useContext,
  type XmlNode,
} from "xml-tsx";

declare module "xml-tsx/jsx-runtime" {
  namespace JSX {
    interface IntrinsicElements {
      book: { id: number; lang?: "en" | "fr"; children?: XmlNode };
    }
  }
}

declare const flag: boolean;
const Title = ({ text }: { text: string }) => <dc:title xml:lang="en">{text}</dc:title>;
const Late = async () => <a />;
async function* Rows() {
  yield <a />;
}
const Count = createContext(0);
const Show = () => useContext(Count) + 1;
const Web = tag<{ debug: boolean }>("system.web");
const s = namespace("urn:s", "S", ["Envelope"]);
const typed = namespace<{ Item: { n: number } }>("urn:t", "t", ["Item"]);

render(
  <any-tag key="k" ref="r" on={flag} when={new Date()} {...s.xmlns}>
    <book id={1} lang="en">
      {flag && <Title text="x" />}
    </book>
    <CData>{1n}</CData>
    <Count.Provider value={1}>
      <Show />
    </Count.Provider>
    <s.Envelope a="1">
      <Web debug />
      <typed.Item n={1} />
    </s.Envelope>
    <Late />
    <Rows />
    {Promise.resolve(<a />)}
    {toDocument(<a />).documentElement}
  </any-tag>,
  { indent: 2 },
);

// @ts-expect-error a required attribute is missing
<book />;
// @ts-expect-error an attribute has the wrong type
<book id="1" />;
// @ts-expect-error an attribute is not in the vocabulary
<book id={1} isbn="x" />;
// @ts-expect-error a boolean child would lose false
<on>{flag}</on>;
// @ts-expect-error an object is not a child
<a>{{ b: 1 }}</a>;
// @ts-expect-error an object is not an attribute
<a b={{ c: 1 }} />;
// @ts-expect-error the name is not in the namespace's list
<s.Envelop />;
// @ts-expect-error a typed tag checks its attributes
<typed.Item n="1" />;
// @ts-expect-error the provider's value has the wrong type
<Count.Provider value="1" />;
// @ts-expect-error the option does not exist
render(<a />, { indnet: 2 });
