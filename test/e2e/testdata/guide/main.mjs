// Submits each line of input with the guide's function. guide_test.go describes the lines.
import { readFileSync } from "node:fs";
import { submit } from "./sieve.mjs";

for (const line of readFileSync(0, "utf8").trimEnd().split("\n")) {
  const [postId, author, text] = line.split("\t");
  const outcome = await submit(postId, author, text);
  console.log([outcome.status, outcome.revision, outcome.id, outcome.visible_text, outcome.hint].join("\t"));
}
