// Works on JSON as text, so that nothing changes that parsing would change: long numbers, keys given twice.

const TOKEN = /"(?:[^"\\]|\\.)*"|[{}[\],:]|[^\s{}[\],:"]+/g;

/** The `[start, end]` of the field at `keys`, with its name; of its nearest parent if it is missing. */
export function locate(text, keys) {
  const tokens = [...text.matchAll(TOKEN)];
  const open = []; // for each container that is open: the key or index being read
  let [best, bestDepth] = [[0, 0], -1];
  tokens.forEach((token, index) => {
    const [word] = token;
    if (word === "," && typeof open.at(-1) === "number") open.push(open.pop() + 1);
    else if (word === "}" || word === "]") open.pop();
    else if (tokens[index + 1]?.[0] === ":") open.splice(-1, 1, unquote(word));
    else if (word !== "," && word !== ":") {
      if (open.length > bestDepth && open.every((key, depth) => String(key) === keys[depth])) {
        const first = tokens[index - 1]?.[0] === ":" ? tokens[index - 2] : token;
        [best, bestDepth] = [[first?.index ?? 0, token.index + word.length], open.length];
      }
      if (word === "{" || word === "[") open.push(word === "[" ? 0 : "");
    }
  });
  return best;
}

function unquote(word) {
  try {
    return String(JSON.parse(word));
  } catch {
    return word;
  }
}

/** Valid JSON, with a line for each field. */
export function indented(text) {
  let depth = 0;
  const newLine = (change) => `\n${"  ".repeat(Math.min((depth += change), 32))}`;
  return text
    .match(TOKEN)
    .map((word) => {
      if (word === "{" || word === "[") return word + newLine(1);
      if (word === "}" || word === "]") return newLine(-1) + word;
      return word === "," ? word + newLine(0) : word === ":" ? ": " : word;
    })
    .join("");
}
