import { CData, Comment, render } from "xml-tsx";

interface BookData {
  id: number;
  title: string;
  blurb: string;
}

const books: BookData[] = [
  { id: 1, title: "Pride & Prejudice", blurb: "A <em>truth</em> universally acknowledged" },
  { id: 2, title: "Flatland", blurb: "Where 2 < 3 is heresy" },
];

const Book = ({ id, title, blurb }: BookData) => (
  <book id={id}>
    <dc:title>{title}</dc:title>
    <blurb>
      <CData>{blurb}</CData>
    </blurb>
  </book>
);

console.log(
  render(
    <books xmlns:dc="http://purl.org/dc/elements/1.1/">
      <Comment> {books.length} books </Comment>
      {books.map((book) => (
        <Book {...book} />
      ))}
    </books>,
    { indent: 2 },
  ),
);
