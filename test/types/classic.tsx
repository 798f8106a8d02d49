/** @jsxRuntime classic */
/** @jsx createElement */
/** @jsxFrag Fragment */
// biome-ignore lint/correctness/noUnusedImports: the classic runtime calls these
import { createElement, Fragment, render } from "xml-tsx";

render(
  <>
    <book id={1} />
    <other />
  </>,
);

// @ts-expect-error the vocabulary holds in classic mode too
<book id="1" />;
