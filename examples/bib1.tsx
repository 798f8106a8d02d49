// One Bib-1 query in each of its forms. Given an SRU server's URL, it also runs the search.

import { render } from "xml-tsx";
import {
  And,
  Not,
  QueryBuilder,
  readSearchRetrieveResponse,
  SearchProfile,
  SearchRetrieveRequest,
  Term,
  toPqf,
  YazQuery,
} from "xml-tsx/bib1";
import { Envelope, soapCall } from "xml-tsx/soap";

const query = (
  <SearchProfile relation="equal">
    <And>
      <Term use="title" truncation="right">
        war & peace
      </Term>
      <Not>{new QueryBuilder().getNode("author=tolstoy or author='and'")}</Not>
    </And>
  </SearchProfile>
);

const search = (
  <Envelope>
    <SearchRetrieveRequest maximumRecords={3} recordSchema="marcxml">
      {query}
    </SearchRetrieveRequest>
  </Envelope>
);

console.log(toPqf(query));
for (const form of [query, <YazQuery>{query}</YazQuery>, search]) {
  console.log(render(form, { indent: 2 }));
}

if (process.argv[2]) {
  const { count, records } = readSearchRetrieveResponse(await soapCall(process.argv[2], search));
  console.log(`${count} hits, ${records.length} fetched`);
}
