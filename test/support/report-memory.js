// Loaded into a server under test: answers each message with the memory that it is holding.
process.on("message", () => {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  process.send(heapUsed + arrayBuffers);
});
