// Importing this module lets every call write the Chinese, Japanese and Korean encodings. It stands
// apart because their tables are several times the size of the rest of the library.

import { encodings } from "../serializer/encoding.ts";
import { DISPUTED, multiByte } from "./multi-byte.ts";

for (const name of Object.keys(DISPUTED) as (keyof typeof DISPUTED)[]) {
  encodings.set(name, multiByte(name));
}
