export type { Bib1Attributes } from "./attributes.ts";
export { And, Not, Or, SearchProfile, Term } from "./components.tsx";
export { QueryBuilder } from "./query-builder.tsx";
export { toPqf, YazQuery } from "./rpn.tsx";
export {
  readSearchRetrieveResponse,
  SearchRetrieveRequest,
  type SearchRetrieveResponse,
  type SruDiagnostic,
  type SruRecord,
} from "./sru.tsx";
