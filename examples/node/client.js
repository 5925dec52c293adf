// A client made from the .proto files alone: it prices a swap, books it, and finds it on the stream.
// Run `npm install` here, then `node client.js`.

import { randomUUID } from "node:crypto";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

import grpc from "@grpc/grpc-js";
import loader from "@grpc/proto-loader";

const definitions = loader.loadSync(["livexva/v1/book_service.proto", "livexva/v1/risk_service.proto"], {
  includeDirs: [fileURLToPath(new URL("../../proto", import.meta.url))],
  keepCase: true,
  longs: Number,
  defaults: true,
});
const { BookService, RiskService } = grpc.loadPackageDefinition(definitions).livexva.v1;

const address = process.env.LIVEXVA_SERVER ?? "127.0.0.1:50051";
const options = { "grpc.max_receive_message_length": 256 * 2 ** 20, "grpc.enable_http_proxy": 0 };
const [books, risks] = [BookService, RiskService].map((of) => new of(address, grpc.credentials.createInsecure(), options));
const metadata = new grpc.Metadata();
if (process.env.LIVEXVA_TOKEN) metadata.set("authorization", `Bearer ${process.env.LIVEXVA_TOKEN}`);
const call = (service, method, request) => promisify(service[method].bind(service))(request, metadata);

const leg = { currency: "USD", notional: 1e7, start: "2026-07-02", end: "2031-07-02" };
const legs = [
  { ...leg, side: "SIDE_PAY", fixed: { rate: 0.038 } },
  { ...leg, side: "SIDE_RECEIVE", floating: { index: "USD-SOFR" } },
];
const trades = [{ trade_id: `NODE-${randomUUID().slice(0, 8)}`, netting_set: "ACME-1", swap: { legs } }];

try {
  const tried = await call(risks, "WhatIf", { trades });
  console.log(`incremental CVA: ${tried.impact.incremental.cva.toFixed(2)}`);

  const { impact } = await call(books, "BookTrades", { request_id: randomUUID(), trades, within_limits: true });
  const stream = risks.Watch({ from_revision: impact.revision }, metadata);
  const { update } = await new Promise((resolve, reject) => stream.once("data", resolve).on("error", reject));
  console.log(`revision ${update.revision}: the book's CVA is ${update.total.cva.toFixed(2)}`);
  stream.cancel();
} catch (error) {
  console.error(`error: ${error.details ?? error}`);
  process.exitCode = 1;
} finally {
  books.close();
  risks.close();
}
