import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import {
  Attribute,
  CData,
  createContext,
  renderAsync,
  serialize,
  toDocumentAsync,
  useContext,
} from "xml-tsx";
import { rejected } from "../support/errors.js";
import { deferred, settle } from "../support/xml.js";

// Vitest fails the run on any unhandled rejection, which several of these tests rely on.

const xml = (node, options) => renderAsync(node, { declaration: false, ...options });

function gauge() {
  const state = { running: 0, peak: 0, calls: 0 };
  state.Slow = async ({ children }) => {
    state.calls++;
    state.peak = Math.max(state.peak, ++state.running);
    await settle();
    state.running--;
    return children;
  };
  return state;
}

test("async components, promises, thenables and generators of both kinds are written in order", async () => {
  const Late = () => settle().then(() => "1");
  async function* Rows() {
    yield Promise.resolve(3);
    yield <Late />;
  }
  // biome-ignore lint/suspicious/noThenProperty: a query builder is such a thenable
  const query = { then: (resolve) => resolve(5) };
  const tree = () => (
    <a>
      {Promise.resolve(<Attribute name="b" value="c" />)}
      <Late />
      {Promise.resolve(2)}
      <CData>
        <Rows />
      </CData>
      {query}
      {Uint8Array.of(0)}
    </a>
  );
  const expected = '<a b="c">12<![CDATA[31]]>5AA==</a>';
  expect(await xml(tree())).toBe(expected);
  expect(serialize(await toDocumentAsync(tree()), { declaration: false })).toBe(expected);
});

const numbers = Array.from({ length: 40 }, (_, i) => i);

describe.each([
  ["an array", (Slow) => numbers.map((n) => <Slow>{n}</Slow>)],
  [
    "fragments and sync components",
    (Slow) => {
      const Row = ({ n }) => (
        <>
          <Slow>{n}</Slow>
          {""}
        </>
      );
      return numbers.map((n) => <Row n={n} />);
    },
  ],
  [
    "a generator",
    function* (Slow) {
      for (const n of numbers) yield <Slow>{n}</Slow>;
    },
  ],
  [
    "an async generator",
    async function* (Slow) {
      for (const n of numbers) yield <Slow>{n}</Slow>;
    },
  ],
])("siblings in %s", (_, make) => {
  test.each([
    [undefined, 16],
    [4, 4],
    [1, 1],
  ])("overlap up to concurrency %s, each run once", async (concurrency, peak) => {
    const state = gauge();
    expect(await xml(<a>{make(state.Slow)}</a>, { concurrency })).toBe(
      `<a>${numbers.join("")}</a>`,
    );
    expect([state.peak, state.calls]).toEqual([peak, 40]);
  });
});

test("nested async components overlap within the same limit", async () => {
  const state = gauge();
  const { Slow } = state;
  const tree = (
    <a>
      {numbers.map((n) => (
        <b>
          <Slow>
            <Slow>{n}</Slow>
            <Slow>.</Slow>
          </Slow>
        </b>
      ))}
    </a>
  );
  expect(await xml(tree, { concurrency: 8 })).toBe(
    `<a>${numbers.map((n) => `<b>${n}.</b>`).join("")}</a>`,
  );
  expect([state.peak, state.calls]).toEqual([8, 120]);
});

test("async generators overlap with their siblings", async () => {
  const second = deferred();
  async function* First() {
    yield await second.promise;
  }
  async function* Second() {
    second.resolve("1");
    yield "2";
  }
  expect(
    await xml(
      <a>
        <First />
        <Second />
      </a>,
    ),
  ).toBe("<a>12</a>");
});

test("a sync component after a generator runs after it", async () => {
  let count = 0;
  async function* rows() {
    for (; count < 30; count++) yield await settle();
  }
  const Total = () => count;
  expect(
    await xml(
      <a>
        {settle()}
        {rows()}
        <Total />
      </a>,
    ),
  ).toBe("<a>30</a>");
});

test("context is right under overlap and across simultaneous renders", async () => {
  const Name = createContext("");
  const Inner = () => useContext(Name);
  const Outer = async () => {
    const name = useContext(Name);
    await settle();
    return [name, <Inner />];
  };
  const run = (names) =>
    xml(
      <a>
        {[...names].map((name) => (
          <Name.Provider value={name}>
            <Outer />
          </Name.Provider>
        ))}
      </a>,
    );
  expect(await Promise.all([run("abc"), run("xyz")])).toEqual(["<a>aabbcc</a>", "<a>xxyyzz</a>"]);

  const TooLate = () => settle().then(() => useContext(Name));
  expect(
    await rejected(
      xml(
        <a>
          <TooLate />
        </a>,
      ),
    ),
  ).toMatchObject({ code: "CONTEXT_UNAVAILABLE", components: ["TooLate"] });
});

test("the first failure in document order wins, and no rejection goes unhandled", async () => {
  const Fail = async ({ after, message }) => {
    await after;
    throw new Error(message);
  };
  const Hidden = async () => [Promise.reject(new Error("nested"))];
  const far = [...Array(20_000).fill(<b />), <c>{Promise.reject(new Error("far"))}</c>];
  const tree = (
    <a>
      <Fail after={settle()} message="first" />
      <Fail message="second" />
      <Hidden />
      {far}
    </a>
  );
  await expect(xml(tree)).rejects.toThrow("first");
  await settle();
});

test("an error in a component that ran early has its own place", async () => {
  const Bad = async () => <c>{"\0"}</c>;
  const Row = () => (
    <b>
      <Bad />
    </b>
  );
  expect(
    await rejected(
      xml(
        <a>
          <b>{settle()}</b>
          <Row />
        </a>,
      ),
    ),
  ).toMatchObject({ path: "/a/b[2]/c", components: ["Row", "Bad"] });
});

test("an error closes the iterators that are open, those opened early too", async () => {
  const closed = [];
  async function* Rows({ name, first }) {
    try {
      yield first;
      for (;;) yield "x";
    } finally {
      closed.push(name);
    }
  }
  const bad = [settle().then(() => "\0")];
  await rejected(
    xml(
      <a>
        <Rows name="current" first={bad} />
        <Rows name="early" />
      </a>,
    ),
  );
  await settle();
  expect(closed.sort()).toEqual(["current", "early"]);
});

test("a signal stops a render that waits for ever", async () => {
  const controller = new AbortController();
  const rendering = xml(<a>{deferred().promise}</a>, { signal: controller.signal });
  controller.abort(new Error("enough"));
  await expect(rendering).rejects.toThrow("enough");
  await expect(xml(<a />, { signal: controller.signal })).rejects.toThrow("enough");
});

test("a promise in an async component's props, in a Set or under bad options is not unhandled", async () => {
  const Layout = ({ children }) => settle().then(() => <a>{children}</a>);
  const early = () => Promise.reject(new Error("early"));
  await expect(xml(<Layout>{early()}</Layout>)).rejects.toThrow("early");
  await expect(
    xml(
      <a>
        {settle()}
        {new Set([...numbers, early()])}
      </a>,
      { concurrency: 1 },
    ),
  ).rejects.toThrow("early");
  expect((await rejected(xml(<a>{early()}</a>, { indent: -1 }))).code).toBe("INVALID_OPTION");
  await settle();
});

test("Sets do not hold up overlap, and the steps of async generators count towards its limit", async () => {
  const sets = gauge();
  await xml(
    <a>
      {numbers.map(() => (
        <b>
          {new Set(numbers)}
          <sets.Slow />
        </b>
      ))}
    </a>,
  );
  expect(sets.peak).toBe(16);

  const state = gauge();
  async function* Rows() {
    for (let row = 0; row < 3; row++) yield await state.Slow({ children: [<state.Slow />] });
  }
  await xml(
    <a>
      {numbers.slice(0, 8).map(() => (
        <Rows />
      ))}
    </a>,
    { concurrency: 4 },
  );
  expect([state.peak, state.calls]).toEqual([4, 48]);
});

test("a Node stream is used once, and is destroyed if the render stops while it is idle", async () => {
  const tree = <a>{Readable.from(["x"])}</a>;
  expect(await xml(tree)).toBe("<a>x</a>");
  expect((await rejected(xml(tree))).message).toContain("used up");

  const idle = new Readable({ read() {} });
  await expect(xml(<a>{idle}</a>, { signal: AbortSignal.timeout(5) })).rejects.toThrow();
  expect(idle.destroyed).toBe(true);
});
