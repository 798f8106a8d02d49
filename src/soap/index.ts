export { Addressing } from "./addressing.tsx";
export { type SoapCallOptions, soapCall } from "./call.ts";
export { Envelope, type SoapVersion } from "./envelope.tsx";
export { Fault } from "./fault.tsx";
export { HeaderBlock } from "./header-block.tsx";
export { readEnvelope, type SoapMessage } from "./read-envelope.ts";
export { Security, Timestamp, UsernameToken } from "./security.tsx";
export { SoapFault } from "./soap-fault.ts";
